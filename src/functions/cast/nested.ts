import { mapWithinHeap } from '../../platform/heap.js';
import { valueKey } from '../../types/compare.js';
import type { DataType } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';

export type Converter = (value: Value) => Value;

/**
 * Converts each part of a nested value. There is one converter for an array's elements, one each
 * for a map's keys and values, or one for each field of a struct. None is given a NULL.
 */
export function convertParts(type: DataType, converters: readonly Converter[]): Converter {
  const parts = converters.map(keepingNull);
  if (type.kind === 'array')
    return (elements) => mapWithinHeap(elements as readonly Value[], parts[0]);
  if (type.kind !== 'map') {
    return (fields) => parts.map((convert, at) => convert((fields as readonly Value[])[at]));
  }
  return (map) => {
    const { keys, values } = map as MapValue;
    const converted = {
      keys: mapWithinHeap(keys, parts[0]),
      values: mapWithinHeap(values, parts[1]),
    };
    if (converted.keys.every((key, at) => key === keys[at])) return converted;
    return converted.keys.includes(null) ? null : withDistinctKeys(converted, type.key);
  };
}

/** Keys that differed may convert to the same key, which then has the last of their values. */
function withDistinctKeys({ keys, values }: MapValue, keyType: DataType): MapValue {
  const kept = [...new Map(keys.map((key, at) => [valueKey(key, keyType), at])).values()];
  return { keys: kept.map((at) => keys[at]), values: kept.map((at) => values[at]) };
}

function keepingNull(convert: Converter): Converter {
  return (value) => (value === null ? null : convert(value));
}
