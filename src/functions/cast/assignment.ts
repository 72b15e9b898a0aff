/** Store assignment: fitting a value to the table column that it is written to. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { setting, type Settings } from '../../settings/settings.js';
import {
  BOOLEAN,
  containsType,
  type DataType,
  type Field,
  innerTypes,
  isNumeric,
  sameType,
  STRING,
  type StringType,
  typeSql,
} from '../../types/data-type.js';
import { literalSql } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';
import { scalar } from '../declaration.js';
import { charactersOf } from '../size-limit.js';
import { bindCast } from './bind.js';
import { castNode } from './cast.js';
import { canCast, isAssignable, isLossless, slotsOf } from './legality.js';
import { type Converter, convertParts } from './nested.js';

type Length = NonNullable<StringType['constraint']>;

const ALLOWS = {
  ANSI: isAssignable,
  STRICT: isLossless,
  LEGACY: (from: DataType, to: DataType) => canCast(from, to, 'legacy'),
};

/** The policy decides, not `spark.sql.ansi.enabled`: by default an overflow is an error. */
export function castForInsert(
  expression: Expression,
  field: Field,
  settings: Settings,
): Expression {
  const from = expression.type;
  const policy = setting(settings, 'spark.sql.storeAssignmentPolicy');
  if (!ALLOWS[policy](from, field.type)) throw unassignable(from, field);
  const cast = castNode(expression, field.type, policy === 'LEGACY' ? 'legacy' : 'ansi', settings);
  const mayOverflow = policy === 'ANSI' && isNumeric(field.type) && !isLossless(from, field.type);
  const converted = sameType(from, field.type) ? expression : cast;
  const mayBreakNotNull = !field.nullable && converted.nullable;
  if (!mayOverflow && !mayBreakNotNull && !hasLengths(field.type)) return converted;
  return {
    kind: 'call',
    name: storeValue.names[0],
    type: cast.type,
    nullable: field.nullable && converted.nullable,
    deterministic: true,
    settings,
    arguments: [
      mayOverflow ? expression : converted,
      literal(null, field.type),
      literal(field.name, STRING),
      literal(field.nullable, BOOLEAN),
    ],
  };
}

function unassignable(from: DataType, { name, type }: Field): SparkError {
  return new SparkError(
    `INCOMPATIBLE_DATA_FOR_TABLE.${mismatchOf(from, type)}`,
    `The ${typeSql(type)} column \`${name}\` cannot safely take a value of type ` +
      `${typeSql(from)}. Cast the value explicitly.`,
  );
}

function mismatchOf(from: DataType, to: DataType): string {
  if (from.kind !== 'struct' || to.kind !== 'struct' || slotsOf(from, to)) {
    return 'CANNOT_SAFELY_CAST';
  }
  return from.fields.length < to.fields.length ? 'STRUCT_MISSING_FIELDS' : 'EXTRA_STRUCT_FIELDS';
}

export const storeValue = scalar({
  names: ['store_value'],
  internal: true,
  doc: 'The value as a column stores it, checked against its range, lengths and NOT NULL.',
  examples: [],
  parameters: [
    { name: 'value', type: 'any' },
    { name: 'nullOfDeclaredType', type: 'any' },
    { name: 'column', type: STRING, constant: true },
    { name: 'nullable', type: BOOLEAN, constant: true },
  ],
  returns: ({ types }) => types[1],
  acceptsNulls: true,
  bind: (call) => {
    const [from, type] = call.types;
    const field = { name: String(call.constant(2)), type, nullable: call.constant(3) === true };
    const store = isNumeric(type) ? rangeCheck(from, field, call.settings) : lengthCheck(type);
    return (value: Value) => {
      const stored = value === null ? null : store(value);
      if (stored !== null || field.nullable) return stored;
      const message = `The column \`${field.name}\` is NOT NULL, but a row has NULL for it.`;
      throw new SparkError('NOT_NULL_ASSERT_VIOLATION', message);
    };
  },
});

function rangeCheck(from: DataType, { name, type }: Field, settings: Settings): Converter {
  const convert = bindCast(from, type, 'ansi', settings).body as Converter;
  return (value) => {
    try {
      return convert(value);
    } catch (cause) {
      if (!(cause instanceof SparkError)) throw cause;
      const message =
        `${literalSql(value, from, settings.timeZone)} is out of the range of the ` +
        `${typeSql(type)} column \`${name}\`. Use try_cast on it to store NULL instead.`;
      throw new SparkError('CAST_OVERFLOW_IN_TABLE_INSERT', message, { cause });
    }
  };
}

function hasLengths(type: DataType): boolean {
  return containsType(type, (inner) => inner.kind === 'string' && inner.constraint !== undefined);
}

function lengthCheck(type: DataType): Converter {
  if (!hasLengths(type)) return (value) => value;
  const constraint = type.kind === 'string' && type.constraint;
  if (constraint) return (text) => fitLength(text as string, constraint);
  return convertParts(type, innerTypes(type).map(lengthCheck));
}

/** Only trailing spaces may be cut off. CHAR is padded with them. */
function fitLength(text: string, { kind, length }: Length): string {
  if (kind === 'varchar' && text.length <= length) return text;
  const characters = charactersOf(text);
  if (characters.length <= length) {
    return kind === 'char' ? text + ' '.repeat(length - characters.length) : text;
  }
  if (characters.slice(length).every((character) => character === ' ')) {
    return characters.slice(0, length).join('');
  }
  throw new SparkError(
    'EXCEED_LIMIT_LENGTH',
    `A string of ${characters.length} characters does not fit ${kind.toUpperCase()}(${length}). ` +
      'Shorten it, or widen the column.',
  );
}
