/** The type in which two types meet. Each rule here allows all that the one before it does. */
import { foldName, type Settings } from '../../settings/settings.js';
import {
  arrayType,
  BIGINT,
  type DataType,
  dayTimeIntervalType,
  DOUBLE,
  type Field,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  mapType,
  sameType,
  spatialOf,
  STRING,
  structType,
  type StructType,
  type TypeKind,
  withoutLengths,
  yearMonthIntervalType,
} from '../../types/data-type.js';
import { decimalFor, holdsDecimal, widerDecimal } from './decimal.js';
import { spatialType } from '../../types/spatial.js';

export type Widening = (a: DataType, b: DataType, settings: Settings) => DataType | undefined;

const NUMBERS: readonly TypeKind[] = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const DATETIMES: readonly TypeKind[] = ['date', 'timestamp_ntz', 'timestamp'];
const INTERVAL_FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

export function isDatetime({ kind }: DataType): boolean {
  return DATETIMES.includes(kind);
}

/** A year-month or a day-time interval, which SQL's standard defines. */
export function isAnsiInterval({ kind }: DataType): boolean {
  return kind === 'yearMonthInterval' || kind === 'dayTimeInterval';
}

/** What Spark calls an atomic type. */
export function isAtomic(type: DataType): boolean {
  return (
    !isNested(type) && type.kind !== 'void' && type.kind !== 'calendarInterval' && !spatialOf(type)
  );
}

/** Stays within a family, and makes no new decimal type. Operators use it. */
export const tightestType: Widening = (a, b, settings) => {
  if (a.kind === 'void') return b;
  if (b.kind === 'void') return a;
  if (isNested(a)) return widenNested(a, b, settings, tightestType);
  if (sameType(a, b)) return a;
  if (isNumeric(a) && isNumeric(b)) return tightestNumber(a, b, settings);
  if (isDatetime(a) && isDatetime(b)) return later(DATETIMES, a, b);
  const [shape, other] = [spatialOf(a), spatialOf(b)];
  if (shape && shape.kind === other?.kind) return spatialType(shape.kind, 'any');
  if (a.kind === 'time' && b.kind === 'time') return a.precision > b.precision ? a : b;
  if (a.kind === 'yearMonthInterval' && b.kind === a.kind) {
    return yearMonthIntervalType(...fieldSpan([a.start, a.end, b.start, b.end]));
  }
  if (a.kind === 'dayTimeInterval' && b.kind === a.kind) {
    return dayTimeIntervalType(...fieldSpan([a.start, a.end, b.start, b.end]));
  }
  return undefined;
};

/** Also joins a decimal with any number. */
export const widerWithoutStrings: Widening = (a, b, settings) =>
  tightestType(a, b, settings) ??
  widerNumber(a, b) ??
  widenNested(a, b, settings, widerWithoutStrings);

/** Also joins a string with another type. */
export const widerWithStrings: Widening = (a, b, settings) =>
  tightestType(a, b, settings) ??
  widerNumber(a, b) ??
  (settings.ansi ? ansiTypeWithString(a, b) : legacyTypeWithString(a, b)) ??
  widenNested(a, b, settings, widerWithStrings);

/** With ANSI on, a string gives way to the other type, at its widest. */
export function ansiTypeWithString(a: DataType, b: DataType): DataType | undefined {
  const other = besideString(a, b);
  if (other?.kind === 'void') return STRING;
  if (!other || !isAtomic(other) || isAnsiInterval(other)) return undefined;
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return other;
}

/** With ANSI off, the other type gives way to the string. */
function legacyTypeWithString(a: DataType, b: DataType): DataType | undefined {
  const other = besideString(a, b);
  const printable = other && isAtomic(other) && other.kind !== 'binary' && other.kind !== 'boolean';
  return printable ? withoutLengths(other === a ? b : a) : undefined;
}

/** The other type, when just one of the two is STRING. */
export function besideString(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === 'string') return b.kind === 'string' ? undefined : b;
  return b.kind === 'string' ? a : undefined;
}

function later(order: readonly TypeKind[], a: DataType, b: DataType): DataType {
  return order.indexOf(a.kind) > order.indexOf(b.kind) ? a : b;
}

function fieldSpan<Name extends string>(fields: Name[]): [start: Name, end: Name] {
  fields.sort((a, b) => INTERVAL_FIELDS.indexOf(a) - INTERVAL_FIELDS.indexOf(b));
  return [fields[0], fields[fields.length - 1]];
}

function tightestNumber(a: DataType, b: DataType, { ansi }: Settings): DataType | undefined {
  if (a.kind !== 'decimal' && b.kind !== 'decimal') {
    const wider = later(NUMBERS, a, b);
    // FLOAT would lose an integer's digits, which ANSI mode does not accept.
    return ansi && wider.kind === 'float' ? DOUBLE : wider;
  }
  const [decimal, other] = a.kind === 'decimal' ? [a, b] : [b, a];
  const holds = isIntegral(other) && holdsDecimal(decimalFor(decimal), decimalFor(other));
  return holds ? decimal : undefined;
}

function widerNumber(a: DataType, b: DataType): DataType | undefined {
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
}

/** Whether Spark takes a widening cast to be able to turn a value into NULL. */
function mayLoseValue(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  return to.kind === 'decimal' && !holdsDecimal(to, decimalFor(from));
}

type Part = Pick<Field, 'type' | 'nullable'>;

function widenPart(a: Part, b: Part, settings: Settings, widen: Widening): Part | undefined {
  const type = widen(a.type, b.type, settings);
  if (!type) return undefined;
  return { type, nullable: [a, b].some((part) => part.nullable || mayLoseValue(part.type, type)) };
}

function widenNested(
  a: DataType,
  b: DataType,
  settings: Settings,
  widen: Widening,
): DataType | undefined {
  const part = (left: DataType, right: DataType, nullable: boolean): Part | undefined =>
    widenPart({ type: left, nullable }, { type: right, nullable }, settings, widen);
  if (a.kind === 'array' && b.kind === 'array') {
    const element = part(a.element, b.element, a.containsNull || b.containsNull);
    return element && arrayType(element.type, element.nullable);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const key = part(a.key, b.key, false);
    const value = part(a.value, b.value, a.valueContainsNull || b.valueContainsNull);
    return key && value && !key.nullable
      ? mapType(key.type, value.type, value.nullable)
      : undefined;
  }
  return a.kind === 'struct' && b.kind === 'struct'
    ? widenStruct(a, b, settings, widen)
    : undefined;
}

function widenStruct(
  a: StructType,
  b: StructType,
  settings: Settings,
  widen: Widening,
): DataType | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [index, field] of a.fields.entries()) {
    const other = b.fields[index];
    const part = widenPart(field, other, settings, widen);
    if (!part || foldName(field.name, settings) !== foldName(other.name, settings))
      return undefined;
    fields.push({ name: field.name, ...part });
  }
  return structType(fields);
}
