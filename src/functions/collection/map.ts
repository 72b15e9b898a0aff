/** Functions that make a map. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import { type DataType, type MapType, mapType, STRING, typeSql } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { castToCommonType, widerType } from '../coercion/common-type.js';
import { type CallSite, scalar } from '../declaration.js';
import { ARRAY, arrayTypeAt, type Elements, mergedType } from './array.js';
import { checkedMapType, mapBuilder } from './map-builder.js';
import { pairCount } from './struct.js';

type Side = 'key' | 'value';

function everyOther<Item>(items: readonly Item[], side: Side): Item[] {
  return items.filter((_, index) => index % 2 === (side === 'key' ? 0 : 1));
}

function sideType(call: CallSite, side: Side): DataType {
  const types = everyOther(call.types, side);
  const type = types.length === 0 ? mergedType(types, call) : widerType(types, call.settings);
  if (type) return type;
  throw new SparkError(
    `DATATYPE_MISMATCH.CREATE_MAP_${side.toUpperCase()}_DIFF_TYPES`,
    `The ${side}s of a map have no type in common: ${types.map(typeSql).join(', ')}.`,
  );
}

const map = scalar({
  names: ['map'],
  parameters: [{ name: 'keyOrValue', type: 'any', variadic: true, optional: true }],
  coerce(call) {
    pairCount(call);
    const types = [sideType(call, 'key'), sideType(call, 'value')];
    return call.arguments.map((operand, index) => castTo(operand, types[index % 2], call.settings));
  },
  returns: (call) =>
    checkedMapType(
      sideType(call, 'key'),
      sideType(call, 'value'),
      anyNullable(everyOther(call.arguments, 'value')),
    ),
  nullable: false,
  acceptsNulls: true,
  doc: 'A map from the key and the value of each entry in turn.',
  examples: [["map('a', 1, 'b', NULL)", '{"a":1,"b":null}']],
  bind(call) {
    const build = mapBuilder(call);
    return (...values: Value[]) => build(everyOther(values, 'key'), everyOther(values, 'value'));
  },
});

const mapFromArrays = scalar({
  names: ['map_from_arrays'],
  parameters: [
    { name: 'keys', type: 'array' },
    { name: 'values', type: 'array' },
  ],
  returns(call) {
    const { element, containsNull } = arrayTypeAt(call, 1);
    return checkedMapType(arrayTypeAt(call, 0).element, element, containsNull);
  },
  doc: 'A map from an array of keys and an array of as many values.',
  examples: [["map_from_arrays(array(1, 2), array('a', 'b'))", '{1:"a",2:"b"}']],
  bind(call) {
    const build = mapBuilder(call);
    return (keys: readonly Value[], values: readonly Value[]) => {
      if (keys.length === values.length) return build(keys, values);
      const message = `A map cannot have ${keys.length} keys and ${values.length} values.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    };
  },
});

function entriesMapType(call: CallSite): MapType {
  const { element } = arrayTypeAt(call, 0);
  if (element.kind === 'struct' && element.fields.length === 2) {
    const [key, value] = element.fields;
    return checkedMapType(key.type, value.type, value.nullable);
  }
  throw new SparkError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `\`map_from_entries\` needs an array of structs of two fields, not ${typeSql(call.types[0])}.`,
  );
}

const mapFromEntries = scalar({
  names: ['map_from_entries'],
  parameters: [ARRAY],
  returns: entriesMapType,
  nullable: (call) => anyNullable(call.arguments) || arrayTypeAt(call, 0).containsNull,
  doc: 'A map from an array of structs, each a key and a value. NULL if an entry is.',
  examples: [["map_from_entries(array(struct(1, 'a')))", '{1:"a"}']],
  bind(call) {
    const build = mapBuilder(call);
    return (entries: readonly (Elements | null)[]) =>
      entries.every((entry) => entry !== null)
        ? build(
            entries.map(([key]) => key),
            entries.map(([, value]) => value),
          )
        : null;
  },
});

const mapConcat = scalar({
  names: ['map_concat'],
  parameters: [{ name: 'map', type: 'any', variadic: true, optional: true }],
  coerce(call) {
    if (call.types.every(({ kind }) => kind === 'map')) return castToCommonType(call);
    throw new SparkError(
      'DATATYPE_MISMATCH.MAP_CONCAT_DIFF_TYPES',
      `\`map_concat\` takes only maps, and was given ${call.types.map(typeSql).join(', ')}.`,
    );
  },
  returns: (call) =>
    call.types.length === 0 ? mapType(STRING, STRING) : mergedType(call.types, call),
  doc: 'A map with the entries of all the maps.',
  examples: [["map_concat(map(1, 'a'), map(2, 'b'))", '{1:"a",2:"b"}']],
  bind(call) {
    const build = mapBuilder(call);
    return (...maps: MapValue[]) =>
      build(
        maps.flatMap(({ keys }) => keys),
        maps.flatMap(({ values }) => values),
      );
  },
});

export const mapFunctions = [map, mapFromArrays, mapFromEntries, mapConcat];
