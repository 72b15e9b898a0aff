/** Dates and timestamps from other values. Without a pattern, these are casts. */
import { notImplemented } from '../../errors/spark-error.js';
import type { Settings } from '../../settings/settings.js';
import {
  type DataType,
  DATE,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { castTo } from '../cast/cast.js';
import { requireType, sessionTimestampType } from '../coercion/implicit.js';
import { rewrite, type RewriteFunction } from '../declaration.js';

function conversion(targetFor: (settings: Settings) => DataType): Behavior<RewriteFunction> {
  return {
    parameters: [
      { name: 'expr', type: 'any' },
      { name: 'fmt', type: STRING, optional: true },
    ],
    rewrite(call) {
      if (call.arguments.length > 1) throw notImplemented(`a pattern in \`${call.name}\``);
      const target = targetFor(call.settings);
      const isEpochSeconds = target.kind === 'timestamp' && isNumeric(call.types[0]);
      const source = isEpochSeconds
        ? call.arguments[0]
        : requireType(call, 0, [STRING, DATE, 'anyTimestamp']);
      return castTo(source, target, call.settings);
    },
  };
}

export const convertFunctions = [
  rewrite({
    names: ['to_date'],
    doc: 'The date that a string spells, or that of a timestamp.',
    examples: [["to_date('2024-2-9 13:45')", '2024-02-09']],
    ...conversion(() => DATE),
  }),
  rewrite({
    names: ['to_timestamp'],
    doc: 'A timestamp of the type that spark.sql.timestampType names, from a string, a date or seconds.',
    examples: [["to_timestamp('2024-02-09T13:45:00+01:00')", '2024-02-09 12:45:00']],
    ...conversion(sessionTimestampType),
  }),
  rewrite({
    names: ['to_timestamp_ltz'],
    doc: 'Like `to_timestamp`, always with a time zone.',
    examples: [['to_timestamp_ltz(90)', '1970-01-01 00:01:30']],
    ...conversion(() => TIMESTAMP),
  }),
  rewrite({
    names: ['to_timestamp_ntz'],
    doc: 'Like `to_timestamp`, always without a time zone.',
    examples: [["to_timestamp_ntz('2024-02-09T13:45:00+01:00')", '2024-02-09 13:45:00']],
    ...conversion(() => TIMESTAMP_NTZ),
  }),
];
