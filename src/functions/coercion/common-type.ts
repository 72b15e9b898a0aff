/** The one type that several values are brought to. Spark's rule depends on the construct. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import {
  type DataType,
  DOUBLE,
  innerTypes,
  isFloating,
  isNested,
  isNumeric,
  sameType,
  typeSql,
  VOID,
} from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import type { CallSite } from '../declaration.js';
import { decimalForOperand, widerDecimal } from './decimal.js';
import {
  ansiTypeWithString,
  besideString,
  isAnsiInterval,
  isAtomic,
  tightestType,
  type Widening,
  widerWithoutStrings,
  widerWithStrings,
} from './widen.js';

type Types = readonly DataType[];

function widenAll(types: Types, settings: Settings, widen: Widening): DataType | undefined {
  return types.reduce<DataType | undefined>(
    (common, type) => common && widen(common, type, settings),
    VOID,
  );
}

function holdsStrings(type: DataType): boolean {
  return type.kind === 'array' ? holdsStrings(type.element) : type.kind === 'string';
}

/** For CASE, COALESCE, IN and the elements of an array. */
export function widerType(types: Types, settings: Settings): DataType | undefined {
  // With ANSI off, INT and DATE meet only through STRING, so strings must come first.
  const ordered = settings.ansi
    ? types
    : types.toSorted((a, b) => Number(holdsStrings(b)) - Number(holdsStrings(a)));
  return widenAll(ordered, settings, widerWithStrings);
}

/** For GREATEST and LEAST. */
export function widerTypeWithoutStrings(types: Types, settings: Settings): DataType | undefined {
  return widenAll(types, settings, widerWithoutStrings);
}

/** For a column of UNION, INTERSECT or EXCEPT. */
export function setOperationType(types: Types, settings: Settings): DataType | undefined {
  return widerType(types, settings) ?? sharedShape(types);
}

/** For a column of VALUES, where Spark follows the rules of ANSI off in both modes. */
export function inlineTableType(types: Types, settings: Settings): DataType | undefined {
  return widerTypeWithoutStrings(types, { ...settings, ansi: false });
}

/** For the tested value and the list of IN. */
export function membershipType(types: Types, settings: Settings): DataType | undefined {
  return widerType(types, settings) ?? sharedShape(types);
}

/** For the two sides of `=`, `<` and their kin. */
export function comparisonType(
  left: Expression,
  right: Expression,
  settings: Settings,
): DataType | undefined {
  const [a, b] = [left.type, right.type];
  if (isNumeric(a) && isNumeric(b) && (a.kind === 'decimal' || b.kind === 'decimal')) {
    if (isFloating(a) || isFloating(b)) return DOUBLE;
    return widerDecimal(decimalForOperand(left), decimalForOperand(right));
  }
  return (
    tightestType(a, b, settings) ??
    (settings.ansi ? ansiTypeWithString(a, b) : legacyComparisonWithString(a, b)) ??
    sharedShape([a, b])
  );
}

/** With ANSI off, a compared string is read as the other type: `'1.5' = 1` is true. */
function legacyComparisonWithString(a: DataType, b: DataType): DataType | undefined {
  const other = besideString(a, b);
  if (!other || !isAtomic(other) || isAnsiInterval(other)) return undefined;
  return other.kind === 'decimal' ? DOUBLE : other;
}

/** The first type, if the others differ from it only in field names and nullability. */
function sharedShape([first, ...others]: Types): DataType | undefined {
  return others.reduce<DataType | undefined>(
    (shape, type) => (shape && sameShape(shape, type) ? mergeNullability(shape, type) : undefined),
    first,
  );
}

function sameShape(a: DataType, b: DataType): boolean {
  if (!isNested(a) || a.kind !== b.kind) return sameType(a, b);
  const [left, right] = [innerTypes(a), innerTypes(b)];
  return left.length === right.length && left.every((type, at) => sameShape(type, right[at]));
}

function mergeNullability(a: DataType, b: DataType): DataType {
  if (a.kind === 'array' && b.kind === 'array') {
    const element = mergeNullability(a.element, b.element);
    return { ...a, element, containsNull: a.containsNull || b.containsNull };
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const value = mergeNullability(a.value, b.value);
    return { ...a, value, valueContainsNull: a.valueContainsNull || b.valueContainsNull };
  }
  if (a.kind !== 'struct' || b.kind !== 'struct') return a;
  const fields = a.fields.map((field, at) => ({
    ...field,
    type: mergeNullability(field.type, b.fields[at].type),
    nullable: field.nullable || b.fields[at].nullable,
  }));
  return { ...a, fields };
}

/** `subject` names the values, as in "The results of CASE". */
export function noCommonType(subject: string, types: Types): SparkError {
  const names = [...new Set(types.map(typeSql))].join(', ');
  return new SparkError(
    'DATATYPE_MISMATCH.DATA_DIFF_TYPES',
    `${subject} must have one type, and these have none in common: ${names}. Cast them to one.`,
  );
}

/** A `coerce` hook that brings all the arguments to one type. */
export function castToCommonType(call: CallSite, choose = widerType): Expression[] {
  const type = choose(call.types, call.settings);
  if (!type) throw noCommonType(`The arguments of ${call.name}`, call.types);
  return call.arguments.map((operand) => castTo(operand, type, call.settings));
}
