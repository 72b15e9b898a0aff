import { SparkError } from '../../errors/spark-error.js';
import { anyNullable, TRUE } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { setting } from '../../settings/settings.js';
import { comparatorFor } from '../../types/compare.js';
import {
  type ArrayType,
  arrayType,
  BOOLEAN,
  type DataType,
  INT,
  isOrderable,
  typeSql,
} from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { castToCommonType, widerType, widerTypeWithoutStrings } from '../coercion/common-type.js';
import { requireType } from '../coercion/implicit.js';
import { type CallSite, scalar } from '../declaration.js';

/** The type of an argument whose parameter is an array. */
export function arrayTypeAt({ types }: CallSite, index: number): ArrayType {
  return types[index] as ArrayType;
}

/** The type of values that have been cast to one type, but may differ in nullability inside. */
export function mergedType(types: readonly DataType[], { settings }: CallSite): DataType {
  return widerType(types, settings) ?? types[0];
}

function requireOrderable({ name }: CallSite, type: DataType): void {
  if (isOrderable(type)) return;
  const message = `\`${name}\` cannot compare values of ${typeSql(type)}.`;
  throw new SparkError('DATATYPE_MISMATCH.INVALID_ORDERING_TYPE', message);
}

const array = scalar({
  names: ['array'],
  parameters: [{ name: 'expr', type: 'any', variadic: true, optional: true }],
  coerce: castToCommonType,
  returns: (call) => arrayType(mergedType(call.types, call), anyNullable(call.arguments)),
  nullable: false,
  acceptsNulls: true,
  doc: 'An array of the values, cast to their common type.',
  examples: [['array(1, 2.5, NULL)', '[1.0,2.5,null]']],
  bind:
    () =>
    (...values: Value[]) =>
      values,
});

function sizeOfNull({ settings }: CallSite): number | null {
  return !settings.ansi && setting(settings, 'spark.sql.legacy.sizeOfNull') ? -1 : null;
}

const size = scalar({
  names: ['size', 'cardinality'],
  parameters: [{ name: 'expr', type: ['array', 'map'] }],
  returns: INT,
  nullable: (call) => sizeOfNull(call) === null && anyNullable(call.arguments),
  acceptsNulls: true,
  doc: 'The number of elements of an array or a map. With ANSI off, that of NULL is -1.',
  examples: [
    ["size(array('a', NULL))", '2'],
    ['size(NULL)', '-1'],
  ],
  bind(call) {
    const ofNull = sizeOfNull(call);
    return call.types[0].kind === 'map'
      ? (map: MapValue | null) => map?.keys.length ?? ofNull
      : (elements: readonly Value[] | null) => elements?.length ?? ofNull;
  },
});

/** A `coerce` hook that brings an array's elements, and a value to look for, to one type. */
function castToElementType(call: CallSite): Expression[] {
  const { name, types, settings } = call;
  if (types.some(({ kind }) => kind === 'void')) {
    const message = `\`${name}\` cannot take an untyped NULL. Cast it to a type.`;
    throw new SparkError('DATATYPE_MISMATCH.NULL_TYPE', message);
  }
  const elements = requireType(call, 0, 'array');
  const { element, containsNull } = arrayTypeAt(call, 0);
  const type = widerTypeWithoutStrings([element, types[1]], settings);
  if (!type) {
    const message = `\`${name}\` cannot look for ${typeSql(types[1])} in ${typeSql(types[0])}.`;
    throw new SparkError('DATATYPE_MISMATCH.ARRAY_FUNCTION_DIFF_TYPES', message);
  }
  requireOrderable(call, type);
  return [
    castTo(elements, arrayType(type, containsNull), settings),
    castTo(call.arguments[1], type, settings),
  ];
}

const arrayContains = scalar({
  names: ['array_contains'],
  parameters: [
    { name: 'array', type: 'array' },
    { name: 'value', type: 'any' },
  ],
  coerce: castToElementType,
  returns: BOOLEAN,
  nullable: (call) => anyNullable(call.arguments) || arrayTypeAt(call, 0).containsNull,
  doc: 'Whether the array holds the value. As with IN, NULL if it does not but holds a NULL.',
  examples: [
    ['array_contains(array(1, 2), 2)', 'true'],
    ['array_contains(array(1, NULL), 2)', 'NULL'],
  ],
  bind({ types }) {
    const compare = comparatorFor(types[1]);
    return (elements: readonly Value[], value: Value) =>
      elements.some((element) => compare(element, value) === 0) ||
      (elements.includes(null) ? null : false);
  },
});

const sortArray = scalar({
  names: ['sort_array'],
  parameters: [
    { name: 'array', type: 'array' },
    { name: 'ascendingOrder', type: BOOLEAN, strict: true, constant: true, default: TRUE },
  ],
  returns(call) {
    requireOrderable(call, call.types[0]);
    return call.types[0];
  },
  doc: 'The array in order. NULLs come first when ascending, and last when descending.',
  examples: [
    ['sort_array(array(2, NULL, 1))', '[null,1,2]'],
    ['sort_array(array(2, NULL, 1), false)', '[2,1,null]'],
  ],
  bind(call) {
    const compare = comparatorFor(arrayTypeAt(call, 0).element);
    return (elements: readonly Value[], ascending: boolean) =>
      elements.toSorted(ascending ? compare : (a, b) => compare(b, a));
  },
});

export const arrayFunctions = [array, size, arrayContains, sortArray];
