/** The SQL types of JavaScript values that come with no schema. */
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  decimalType,
  DOUBLE,
  type Field,
  INT,
  mapType,
  MAX_DECIMAL_PRECISION,
  STRING,
  structType,
  TIMESTAMP,
  typeSql,
  VOID,
} from '../../types/data-type.js';
import { boundedDecimalType } from '../../types/decimal.js';
import { fitsInt64 } from '../../types/exact.js';
import { isBytes, isDate, isMap } from '../../platform/realms.js';
import { Decimal } from './decimal.js';
import { describeValue, isRecord, mapInside, Misfit } from './misfit.js';
import { Row } from './row.js';

/**
 * As in PySpark, a literal takes the narrowest type that holds it, while data takes BIGINT and
 * DECIMAL(38,18), so that a schema does not depend on the sizes of the values.
 */
export type Role = 'literal' | 'data';

const DATA_DECIMAL = decimalType(MAX_DECIMAL_PRECISION, 18);
const INTEGER_DIGITS: Partial<Record<DataType['kind'], number>> = { int: 10, bigint: 20 };

/** `parents` are the arrays, maps and objects that `input` is inside. */
export function inferType(input: unknown, role: Role, parents: readonly object[] = []): DataType {
  if (input === null || input === undefined) return VOID;
  if (typeof input === 'boolean') return BOOLEAN;
  if (typeof input === 'string') return STRING;
  if (typeof input === 'number') return numberType(input, role);
  if (typeof input === 'bigint')
    return fitsInt64(input) ? BIGINT : decimalType(MAX_DECIMAL_PRECISION, 0);
  if (input instanceof Decimal) return typeOfDecimal(input, role);
  if (isDate(input)) return TIMESTAMP;
  if (isBytes(input)) return BINARY;
  if (parents.includes(input)) throw new Misfit('it contains itself.');
  const inside = [...parents, input];
  if (Array.isArray(input)) return arrayType(commonType(input, role, inside));
  if (isMap(input)) {
    return mapType(
      commonType([...input.keys()], role, inside),
      commonType([...input.values()], role, inside),
    );
  }
  if (input instanceof Row) return inferStruct(Row.entriesOf(input), role, inside);
  if (isRecord(input)) return inferStruct(Object.entries(input), role, inside);
  throw new Misfit(`${describeValue(input)} has no SQL type.`);
}

export function inferStruct(
  entries: readonly (readonly [string, unknown])[],
  role: Role,
  parents: readonly object[] = [],
): DataType {
  const fieldOf = ([name, value]: readonly [string, unknown]): Field => ({
    name,
    type: inferType(value, role, parents),
    nullable: true,
  });
  return structType(mapInside(entries, ([name]) => name, fieldOf));
}

function numberType(input: number, role: Role): DataType {
  if (!Number.isSafeInteger(input)) return DOUBLE;
  return role === 'literal' && input === (input | 0) ? INT : BIGINT;
}

function typeOfDecimal(input: Decimal, role: Role): DataType {
  const [whole, fraction = ''] = input.toString().replace(/^-?0?/, '').split('.');
  if (role === 'data' && whole.length <= DATA_DECIMAL.precision - DATA_DECIMAL.scale) {
    if (fraction.length <= DATA_DECIMAL.scale) return DATA_DECIMAL;
  }
  if (role === 'literal' && whole.length + fraction.length > MAX_DECIMAL_PRECISION) {
    const reason = `a DECIMAL holds at most ${MAX_DECIMAL_PRECISION} digits.`;
    throw new Misfit(reason, 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION');
  }
  return boundedDecimalType(Math.max(1, whole.length + fraction.length), fraction.length);
}

function commonType(inputs: readonly unknown[], role: Role, parents: readonly object[]): DataType {
  return inputs.reduce<DataType>(
    (type, input) => mergeTypes(type, inferType(input, role, parents)),
    VOID,
  );
}

/** The type that holds the values of both. */
export function mergeTypes(a: DataType, b: DataType): DataType {
  if (a === b || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (a.kind === 'array' && b.kind === 'array') return arrayType(mergeTypes(a.element, b.element));
  if (a.kind === 'map' && b.kind === 'map') {
    return mapType(mergeTypes(a.key, b.key), mergeTypes(a.value, b.value));
  }
  if (a.kind === 'struct' && b.kind === 'struct')
    return structType(mergeFields(a.fields, b.fields));
  const merged = mergeNumbers(a, b);
  if (merged) return merged;
  const reason = `it is ${typeSql(b)}, where an earlier value is ${typeSql(a)}.`;
  throw new Misfit(reason, 'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE');
}

function mergeFields(known: readonly Field[], added: readonly Field[]): Field[] {
  const fields = new Map(known.map((field) => [field.name, field]));
  for (const field of added) {
    try {
      const type = mergeTypes(fields.get(field.name)?.type ?? VOID, field.type);
      fields.set(field.name, { ...field, type });
    } catch (error) {
      throw Misfit.inside(field.name, error);
    }
  }
  return [...fields.values()];
}

/** JavaScript writes 1.0 as 1, so whole and fractional numbers must mix. */
function mergeNumbers(a: DataType, b: DataType): DataType | undefined {
  const [first, second] = [digitsOf(a), digitsOf(b)];
  if ((a === DOUBLE && second) || (b === DOUBLE && first)) return DOUBLE;
  if (!first || !second) return undefined;
  if (a.kind !== 'decimal' && b.kind !== 'decimal') return BIGINT;
  const whole = Math.max(first.whole, second.whole);
  const scale = Math.min(Math.max(first.scale, second.scale), MAX_DECIMAL_PRECISION - whole);
  return decimalType(whole + scale, scale);
}

function digitsOf(type: DataType): { whole: number; scale: number } | undefined {
  if (type.kind === 'decimal') return { whole: type.precision - type.scale, scale: type.scale };
  const whole = INTEGER_DIGITS[type.kind];
  return whole === undefined ? undefined : { whole, scale: 0 };
}
