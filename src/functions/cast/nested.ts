import type { DataType } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';

export type Converter = (value: Value) => Value;

/**
 * Converts each part of a nested value. There is one converter for an array's elements, one each
 * for a map's keys and values, or one for each field of a struct. None is given a NULL.
 */
export function convertParts({ kind }: DataType, converters: readonly Converter[]): Converter {
  const parts = converters.map(keepingNull);
  if (kind === 'array') return (elements) => (elements as readonly Value[]).map(parts[0]);
  if (kind === 'struct') {
    return (fields) => parts.map((convert, at) => convert((fields as readonly Value[])[at]));
  }
  return (map) => {
    const keys = (map as MapValue).keys.map(parts[0]);
    return keys.includes(null) ? null : { keys, values: (map as MapValue).values.map(parts[1]) };
  };
}

function keepingNull(convert: Converter): Converter {
  return (value) => (value === null ? null : convert(value));
}
