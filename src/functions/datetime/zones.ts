/** What one zone's clocks show when another's show a given time. */
import { literal } from '../../logical/build.js';
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Behavior } from '../behavior.js';
import { requireType } from '../coercion/implicit.js';
import { scalar, type ScalarFunction } from '../declaration.js';
import { checkedMicros } from './clock.js';

function shift(direction: 'toLocal' | 'toInstant'): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'timestamp', type: TIMESTAMP },
      { name: 'timezone', type: STRING },
    ],
    returns: TIMESTAMP,
    bind: () => (micros: Exact, id: string) => checkedMicros(zoneOf(id)[direction](micros)),
  };
}

function convert(source: string, target: string, local: Exact): Exact {
  return checkedMicros(zoneOf(target).toLocal(zoneOf(source).toInstant(local)));
}

export const zoneFunctions = [
  scalar({
    names: ['from_utc_timestamp'],
    doc: "The timestamp moved by the zone's offset, so that in UTC it shows that zone's clock.",
    examples: [["from_utc_timestamp('2024-07-01', 'Asia/Tokyo')", '2024-07-01 09:00:00']],
    ...shift('toLocal'),
  }),
  scalar({
    names: ['to_utc_timestamp'],
    doc: 'The reverse of `from_utc_timestamp`.',
    examples: [["to_utc_timestamp('2024-07-01 09:00', 'Asia/Tokyo')", '2024-07-01 00:00:00']],
    ...shift('toInstant'),
  }),
  scalar({
    names: ['convert_timezone'],
    parameters: [
      { name: 'sourceTz', type: STRING },
      { name: 'targetTz', type: 'any' },
      { name: 'sourceTs', type: TIMESTAMP_NTZ, optional: true },
    ],
    coerce(call) {
      if (call.arguments.length === 3) return call.arguments.with(1, requireType(call, 1, STRING));
      const sessionZone = {
        ...literal(call.settings.timeZone, STRING),
        label: 'current_timezone()',
      };
      return [sessionZone, requireType(call, 0, STRING), call.arguments[1]];
    },
    returns: TIMESTAMP_NTZ,
    doc: "A time on the clocks of `sourceTz` as those of `targetTz` show it. With one zone, the source is the session's.",
    examples: [
      ["convert_timezone('Europe/Paris', 'Asia/Tokyo', '2024-07-01 12:00')", '2024-07-01 19:00:00'],
    ],
    bind: () => convert,
  }),
];
