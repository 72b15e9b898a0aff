/** Which casts are allowed, which lose nothing, and which can give NULL. */
import type { CastMode } from '../../logical/expression.js';
import {
  type DataType,
  type DecimalType,
  decimalType,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  spatialOf,
  type TypeKind,
} from '../../types/data-type.js';
import { wholeDigits } from '../coercion/decimal.js';
import { canCastSpatial, holdsSpatial } from '../../types/spatial.js';

type Sources = Partial<Record<TypeKind, readonly TypeKind[]>>;

const INTEGRAL: readonly TypeKind[] = ['tinyint', 'smallint', 'int', 'bigint'];
const NUMERIC: readonly TypeKind[] = [...INTEGRAL, 'float', 'double', 'decimal'];
const DATETIME: readonly TypeKind[] = ['date', 'timestamp', 'timestamp_ntz'];
const TO_FLOATING: readonly TypeKind[] = [...NUMERIC, 'boolean', 'timestamp'];
const TO_EXACT: readonly TypeKind[] = [
  ...TO_FLOATING,
  'time',
  'yearMonthInterval',
  'dayTimeInterval',
];

/** For each target, what every mode casts to it, besides a string and the target's own kind. */
const SOURCES: Sources = {
  boolean: NUMERIC,
  tinyint: TO_EXACT,
  smallint: TO_EXACT,
  int: TO_EXACT,
  bigint: TO_EXACT,
  decimal: TO_EXACT,
  float: TO_FLOATING,
  double: TO_FLOATING,
  binary: [],
  date: DATETIME,
  timestamp: [...DATETIME, ...NUMERIC],
  timestamp_ntz: DATETIME,
  time: [],
  yearMonthInterval: [...INTEGRAL, 'decimal'],
  dayTimeInterval: [...INTEGRAL, 'decimal'],
  calendarInterval: [],
};

/** What only the legacy mode allows. A date gives NULL as a number or a boolean. */
const LEGACY_SOURCES: Sources = {
  ...Object.fromEntries(NUMERIC.map((kind) => [kind, ['date']])),
  boolean: ['date', 'timestamp'],
  binary: INTEGRAL,
  timestamp: ['boolean'],
};

/** Each number widens to those after it. */
const WIDENING: readonly TypeKind[] = [...INTEGRAL, 'float', 'double'];

/** Besides numbers, what Spark counts as losing nothing. */
const LOSSLESS_SOURCES: Sources = {
  timestamp: [...DATETIME, 'bigint'],
  timestamp_ntz: DATETIME,
  bigint: ['timestamp'],
  yearMonthInterval: ['yearMonthInterval'],
  dayTimeInterval: ['dayTimeInterval'],
};

const WHOLE_DIGITS: Partial<Record<TypeKind, number>> = {
  boolean: 1,
  tinyint: 3,
  smallint: 5,
  int: 10,
  bigint: 20,
};

/** A place inside a nested type, on both sides of a cast. */
interface Slot {
  readonly from: DataType;
  readonly to: DataType;
  readonly hasNulls: boolean;
  readonly takesNulls: boolean;
}

/** Gives `undefined` unless the types are nested and of one shape. Fields pair by position. */
export function slotsOf(from: DataType, to: DataType): readonly Slot[] | undefined {
  if (from.kind === 'array' && to.kind === 'array') {
    return [slot(from.element, to.element, from.containsNull, to.containsNull)];
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const values = slot(from.value, to.value, from.valueContainsNull, to.valueContainsNull);
    return [slot(from.key, to.key, false, false), values];
  }
  if (from.kind !== 'struct' || to.kind !== 'struct') return undefined;
  if (from.fields.length !== to.fields.length) return undefined;
  return from.fields.map(({ type, nullable }, at) =>
    slot(type, to.fields[at].type, nullable, to.fields[at].nullable),
  );
}

function slot(from: DataType, to: DataType, hasNulls: boolean, takesNulls: boolean): Slot {
  return { from, to, hasNulls, takesNulls };
}

function isListed(table: Sources, from: DataType, to: DataType): boolean {
  return table[to.kind]?.includes(from.kind) ?? false;
}

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind !== 'void' && (spatialOf(from) ?? spatialOf(to)))
    return canCastSpatial(spatialOf(from), spatialOf(to));
  if (to.kind === 'string' && holdsSpatial(from)) return false;
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (from.kind === 'variant' || to.kind === 'variant') {
    return isVariantShaped(from.kind === 'variant' ? to : from, from.kind === 'variant');
  }
  if (isNested(to)) return slotsOf(from, to)?.every((inner) => canFill(inner, mode)) ?? false;
  if (from.kind === to.kind || isListed(SOURCES, from, to)) return true;
  if (from.kind === 'string') return to.kind in SOURCES;
  return mode === 'legacy' && isListed(LEGACY_SOURCES, from, to);
}

/**
 * Where a cast gives NULL instead of failing, the target must have room for it. Inside a nested
 * type, TRY_CAST allows all that the legacy mode does.
 */
function canFill({ from, to, hasNulls, takesNulls }: Slot, mode: CastMode): boolean {
  if (mode === 'ansi') return canCast(from, to, mode) && (takesNulls || !hasNulls);
  return canCast(from, to, 'legacy') && (takesNulls || !(hasNulls || mayGiveNull(from, to)));
}

/** Maps and structs can be read out of a variant, but not cast into one. */
function isVariantShaped(type: DataType, allowsObjects: boolean): boolean {
  if (type.kind === 'array') return isVariantShaped(type.element, allowsObjects);
  if (type.kind === 'map') {
    return allowsObjects && type.key.kind === 'string' && isVariantShaped(type.value, true);
  }
  if (type.kind === 'struct') {
    return allowsObjects && type.fields.every((field) => isVariantShaped(field.type, true));
  }
  return type.kind !== 'void' && type.kind !== 'time' && !type.kind.endsWith('Interval');
}

/** Whether Spark takes the cast to keep every value: what the STRICT assignment policy allows. */
export function isLossless(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (isNested(from)) {
    const keeps = (inner: Slot): boolean =>
      isLossless(inner.from, inner.to) && (inner.takesNulls || !inner.hasNulls);
    return slotsOf(from, to)?.every(keeps) ?? false;
  }
  if (to.kind === 'string' || isListed(LOSSLESS_SOURCES, from, to)) return true;
  if (!isNumeric(from) || !isNumeric(to)) return false;
  if (to.kind === 'decimal') return holdsEvery(to, from);
  if (from.kind === 'decimal') {
    return from.scale === 0 && from.precision < (WHOLE_DIGITS[to.kind] ?? 0);
  }
  return WIDENING.indexOf(from.kind) < WIDENING.indexOf(to.kind);
}

/** Whether a legacy or an ANSI cast counts as nullable when its operand is not. */
export function mayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return false;
  if (from.kind === 'variant') return true;
  if (to.kind === 'string' || to.kind === 'variant') return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (from.kind === 'date') return to.kind !== 'timestamp';
  if (to.kind === 'date') return from.kind !== 'timestamp';
  if (to.kind === 'timestamp') return isFloating(from);
  if (to.kind === 'decimal') return !holdsEvery(to, from) && !leavesRoomToRound(to, from);
  if (!isIntegral(to)) return false;
  if (from.kind === 'timestamp') return to.kind !== 'bigint';
  if (from.kind === 'time') return to.kind === 'tinyint' || to.kind === 'smallint';
  return isFloating(from) || from.kind === 'decimal';
}

function holdsEvery(to: DecimalType, from: DataType): boolean {
  const source =
    from.kind === 'decimal' ? from : decimalType(WHOLE_DIGITS[from.kind] ?? Infinity, 0);
  return to.scale >= source.scale && wholeDigits(to) >= wholeDigits(source);
}

function leavesRoomToRound(to: DecimalType, from: DataType): boolean {
  return from.kind === 'decimal' && wholeDigits(to) > wholeDigits(from);
}

/** What the ANSI assignment policy allows: no parsing of text, and no change of a value's sort. */
export function isAssignable(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (spatialOf(from)) return canCastSpatial(spatialOf(from), spatialOf(to));
  if (isNested(from)) {
    return slotsOf(from, to)?.every((inner) => isAssignable(inner.from, inner.to)) ?? false;
  }
  if (to.kind === 'string' || (from.kind === 'time' && to.kind === 'time')) return true;
  return [NUMERIC, DATETIME].some((sort) => sort.includes(from.kind) && sort.includes(to.kind));
}
