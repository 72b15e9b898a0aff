/** The present, which is one moment for a whole statement. */
import { literal } from '../../logical/build.js';
import { dayOfMicros } from '../../types/calendar.js';
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { rewrite, type StatementContext } from '../declaration.js';

function localNow({ now, settings }: StatementContext): Exact {
  return zoneOf(settings.timeZone).toLocal(now);
}

export const currentFunctions = [
  rewrite({
    names: ['current_timestamp', 'now'],
    parameters: [],
    doc: 'The moment at which the statement began.',
    examples: [['current_timestamp() = now()', 'true']],
    rewrite: (_, { now }) => literal(now, TIMESTAMP),
  }),
  rewrite({
    names: ['localtimestamp'],
    parameters: [],
    doc: "The time on the session's clock when the statement began, as a TIMESTAMP_NTZ.",
    examples: [['localtimestamp() = CAST(now() AS TIMESTAMP_NTZ)', 'true']],
    rewrite: (_, context) => literal(localNow(context), TIMESTAMP_NTZ),
  }),
  rewrite({
    names: ['current_date', 'curdate'],
    parameters: [],
    doc: "The date in the session's time zone when the statement began.",
    examples: [['current_date() = CAST(now() AS DATE)', 'true']],
    display: () => 'current_date()',
    rewrite: (_, context) => literal(dayOfMicros(localNow(context)), DATE),
  }),
  rewrite({
    names: ['current_timezone'],
    parameters: [],
    doc: "The session's time zone.",
    examples: [['current_timezone()', 'UTC']],
    rewrite: (_, { settings }) => literal(settings.timeZone, STRING),
  }),
];
