/** The protocol's literals as terms. */
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Settings } from '../../../settings/settings.js';
import type { LiteralTerm } from '../../../syntax/expression.js';
import * as types from '../../../types/data-type.js';
import { toExact } from '../../../types/exact.js';
import type { Value } from '../../../types/value.js';
import type { LiteralMessage } from '../../protocol/literals.js';
import { invalidPlan, required } from '../failures.js';
import { schemaIn, typeIn } from './types.js';

const PLAIN_TYPES = {
  binary: types.BINARY,
  boolean: types.BOOLEAN,
  byte: types.TINYINT,
  short: types.SMALLINT,
  integer: types.INT,
  long: types.BIGINT,
  float: types.FLOAT,
  double: types.DOUBLE,
  string: types.STRING,
  date: types.DATE,
  timestamp: types.TIMESTAMP,
  timestampNtz: types.TIMESTAMP_NTZ,
  yearMonthInterval: types.YEAR_MONTH_INTERVAL,
  dayTimeInterval: types.DAY_TIME_INTERVAL,
};
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

export function literalIn(message: LiteralMessage | undefined, settings: Settings): LiteralTerm {
  const { literalType, dataType } = required(message, 'a literal');
  const { case: kind, value } = literalType;
  const declared = dataType && typeIn(dataType, settings);
  const inner = (items: LiteralMessage[]) => items.map((item) => literalIn(item, settings));
  const valuesOf = (items: LiteralMessage[]) => inner(items).map((item) => item.value);
  switch (kind) {
    case 'null':
      return literal(null, typeIn(value, settings));
    case 'decimal':
      return decimalOf(value);
    case 'time':
      return literal(Number(value.nano / 1000n), { kind: 'time', precision: value.precision ?? 6 });
    case 'calendarInterval': {
      const { months, days, microseconds } = value;
      return literal(
        { months, days, microseconds: toExact(microseconds) },
        types.CALENDAR_INTERVAL,
      );
    }
    case 'array': {
      const elements = inner(value.elements);
      const given = value.elementType && typeIn(value.elementType, settings);
      const type = declared ?? types.arrayType(given ?? elements.at(0)?.type ?? types.VOID);
      const [element] = types.innerTypes(type);
      return literal(
        elements.map((item) => valueAs(item, element)),
        type,
      );
    }
    case 'map':
      return literal(
        { keys: valuesOf(value.keys), values: valuesOf(value.values) },
        declared ??
          types.mapType(typeIn(value.keyType, settings), typeIn(value.valueType, settings)),
      );
    case 'struct':
      return literal(valuesOf(value.elements), declared ?? schemaIn(value.structType, settings));
    case 'specializedArray':
    case undefined:
      throw notImplemented('this kind of literal');
    default:
      return literal(typeof value === 'bigint' ? toExact(value) : value, PLAIN_TYPES[kind]);
  }
}

function literal(value: Value, type: types.DataType): LiteralTerm {
  return { kind: 'literal', value, type };
}

/** Each decimal in an array has the scale that its own digits need. */
function valueAs({ value, type }: LiteralTerm, element: types.DataType): Value {
  if (value === null || type.kind !== 'decimal' || element.kind !== 'decimal') return value;
  if (type.scale > element.scale) throw invalidPlan("A decimal does not fit its array's type.");
  return toExact(BigInt(value as number) * 10n ** BigInt(element.scale - type.scale));
}

/** The declared precision and scale are the least that it has. */
function decimalOf(decimal: { value: string; precision?: number; scale?: number }): LiteralTerm {
  const [match, sign, whole, fraction = '', exponent = 0] = DECIMAL.exec(decimal.value) ?? [];
  if (match === undefined) throw invalidPlan(`'${decimal.value}' is not a decimal.`);
  const written = fraction.length - Number(exponent);
  const scale = Math.max(written, Math.min(decimal.scale ?? 0, 1000), 0);
  const digits = BigInt(whole + fraction) * 10n ** BigInt(scale - written);
  const precision = Math.max(digits.toString().length, scale, decimal.precision ?? 1);
  if (precision > types.MAX_DECIMAL_PRECISION) {
    const message = `${decimal.value} has more than ${types.MAX_DECIMAL_PRECISION} digits.`;
    throw new SparkError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message);
  }
  return literal(toExact(sign === '-' ? -digits : digits), types.decimalType(precision, scale));
}
