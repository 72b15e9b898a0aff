import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import { setting } from '../../settings/settings.js';
import {
  type ArrayType,
  arrayType,
  type DataType,
  INT,
  isOrderable,
  STRING,
  typeSql,
  VOID,
} from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { castToCommonType, widerType } from '../coercion/common-type.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { arrayOfVectors, sizeVectors } from './vectors.js';

export type Elements = readonly Value[];

export const ARRAY: Parameter = { name: 'array', type: 'array' };

/** The type of an argument whose parameter is an array. */
export function arrayTypeAt({ types }: CallSite, index: number): ArrayType {
  return types[index] as ArrayType;
}

/** The type of values that have been cast to one type, but may differ in nullability inside. */
export function mergedType(types: readonly DataType[], { settings }: CallSite): DataType {
  if (types.length === 0) {
    return setting(settings, 'spark.sql.legacy.createEmptyCollectionUsingStringType')
      ? STRING
      : VOID;
  }
  return widerType(types, settings) ?? types[0];
}

export function requireOrderable({ name }: CallSite, type: DataType): void {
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
  bindVectors: arrayOfVectors,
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
  bindVectors: (call) => sizeVectors(sizeOfNull(call)),
});

const arraySize = scalar({
  names: ['array_size'],
  parameters: [ARRAY],
  returns: INT,
  doc: 'The number of elements of an array. Unlike `size`, NULL for NULL in every mode.',
  examples: [["array_size(array('a', NULL))", '2']],
  bind: () => (elements: Elements) => elements.length,
  bindVectors: () => sizeVectors(null),
});

export const arrayFunctions = [array, size, arraySize];
