/** The values that the names of partition folders stand for. */
import { SparkError } from '../../errors/spark-error.js';
import { bindCast } from '../../functions/cast/bind.js';
import { inferredTimestampKinds, timeZoneOf } from '../../functions/records/datetimes.js';
import { mergeScalarTypes } from '../../functions/records/merge-types.js';
import { orUndefined, parseBigint, parseWrittenDecimal } from '../../functions/records/scalars.js';
import type { RecordContext } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { parseDate, parseTime, parseTimestampNtz } from '../../types/datetime-text.js';
import { parseDouble } from '../../types/float-text.js';
import type { Value } from '../../types/value.js';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d:\d\d(\.\d{1,6})?$/;
const TIMESTAMP = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/;

export function inferPartitionType(
  texts: readonly (string | null)[],
  context: RecordContext,
): DataType {
  const key = 'spark.sql.sources.partitionColumnTypeInference.enabled';
  const infers = setting(context.settings, key);
  return texts
    .filter((text) => text !== null)
    .map((text) => (infers ? typeOf(text, context) : types.STRING))
    .reduce(widerType, types.VOID);
}

function typeOf(text: string, context: RecordContext): DataType {
  const whole = parseBigint(text);
  if (whole !== undefined) return whole === (Number(whole) | 0) ? types.INT : types.BIGINT;
  const decimal = parseWrittenDecimal(text);
  if (decimal && decimal.scale <= 0) {
    const digits = decimal.precision - decimal.scale;
    if (digits <= types.MAX_DECIMAL_PRECISION) return types.decimalType(digits, 0);
  }
  if (/\d|NaN|Infinity/.test(text) && parseDouble(text) !== undefined) return types.DOUBLE;
  if (DATE.test(text) && parseDate(text) !== undefined) return types.DATE;
  if (TIME.test(text) && parseTime(text) !== undefined) return { kind: 'time', precision: 6 };
  const isTimestamp = TIMESTAMP.test(text) && parseTimestampNtz(text) !== undefined;
  return isTimestamp ? { kind: inferredTimestampKinds(context)[0] } : types.STRING;
}

/** A DOUBLE could lose the digits of a BIGINT or a DECIMAL, so together they are text. */
function widerType(a: DataType, b: DataType): DataType {
  const kinds = [a.kind, b.kind];
  const isLossy = kinds.includes('bigint') || kinds.includes('decimal');
  if (kinds.includes('double') && isLossy) return types.STRING;
  return types.sameType(a, b) ? a : mergeScalarTypes(a, b);
}

export function partitionValueParser(
  { name, type }: Field,
  context: RecordContext,
): (text: string | null) => Value {
  if (type.kind === 'void') return () => null;
  const settings = { ...context.settings, timeZone: timeZoneOf(context) };
  const cast = bindCast(types.STRING, types.withoutLengths(type), 'ansi', settings).body;
  const parse = orUndefined(cast as (text: string) => Value);
  return (text) => {
    const value = text === null ? null : parse(text);
    if (value !== undefined) return value;
    const message = `The folder ${name}=${text ?? ''} does not name a valid ${types.typeSql(type)}.`;
    throw new SparkError('INVALID_PARTITION_VALUE', message);
  };
}
