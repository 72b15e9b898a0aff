/** Functions that apply a lambda to the entries of a map. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { claimHeap, mapWithinHeap } from '../../platform/heap.js';
import type { Settings } from '../../settings/settings.js';
import { valueKey } from '../../types/compare.js';
import { BOOLEAN, type DataType, type MapType, mapType, typeSql } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { mayGiveNull } from '../cast/legality.js';
import { refuseUntypedNulls } from '../coercion/implicit.js';
import { widerWithStrings } from '../coercion/widen.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { requireOrderable } from './array.js';
import { mapTypeOf } from './lambda-parameters.js';
import { checkedMapType, mapBuilder } from './map-builder.js';
import { entryFields, MAP, mapTypeAt } from './map-parts.js';

/** An entry of a growing `Map`, and its array of three. */
const ZIPPED_ENTRY_BYTES = 160;

type Lambda = (...values: Value[]) => Value;

const OF_ENTRY: Parameter = {
  name: 'func',
  type: 'any',
  lambda: ([map]) => entryFields(mapTypeOf(map)),
};

const OVER_ONE_MAP = {
  parameters: [MAP, OF_ENTRY],
  coerce: (call: CallSite) => refuseUntypedNulls(call, [0]),
  nullable: ({ arguments: [map] }: CallSite) => map.nullable,
};

function ofEachEntry({ keys, values }: MapValue, lambda: Lambda): Value[] {
  return mapWithinHeap(keys, (key, at) => lambda(key, values[at]));
}

const mapFilter = scalar({
  ...OVER_ONE_MAP,
  names: ['map_filter'],
  parameters: [MAP, { ...OF_ENTRY, type: BOOLEAN, strict: true }],
  returns: ({ types }) => types[0],
  doc: 'The entries for whose key and value the lambda is true.',
  examples: [['map_filter(map(1, 0, 2, 5), (k, v) -> k < v)', '{2:5}']],
  bind: () => (map: MapValue, lambda: Lambda) => {
    const kept = ofEachEntry(map, lambda);
    const isKept = (_: Value, at: number): boolean => kept[at] === true;
    return { keys: map.keys.filter(isKept), values: map.values.filter(isKept) };
  },
});

const transformKeys = scalar({
  ...OVER_ONE_MAP,
  names: ['transform_keys'],
  returns(call) {
    const { value, valueContainsNull } = mapTypeAt(call, 0);
    return checkedMapType(call.types[1], value, valueContainsNull);
  },
  doc: 'The map with each key replaced by what the lambda makes of the key and the value.',
  examples: [['transform_keys(map(1, 10), (k, v) -> k + v)', '{11:10}']],
  bind(call) {
    const build = mapBuilder(call);
    return (map: MapValue, lambda: Lambda) => build(ofEachEntry(map, lambda), map.values);
  },
});

const transformValues = scalar({
  ...OVER_ONE_MAP,
  names: ['transform_values'],
  returns: (call) => mapType(mapTypeAt(call, 0).key, call.types[1], call.arguments[1].nullable),
  doc: 'The map with each value replaced by what the lambda makes of the key and the value.',
  examples: [['transform_values(map(1, 10), (k, v) -> k + v)', '{1:11}']],
  bind: () => (map: MapValue, lambda: Lambda) => ({
    keys: map.keys,
    values: ofEachEntry(map, lambda),
  }),
});

/** A key is never NULL, so the type must be one to which no key can fail to cast. */
function commonKeyType(maps: readonly Expression[], settings: Settings): DataType {
  const keys = maps.slice(0, 2).map((map) => mapTypeOf(map).key);
  const type = widerWithStrings(keys[0], keys[1], settings);
  if (type && !keys.some((key) => mayGiveNull(key, type))) return type;
  throw new SparkError(
    'DATATYPE_MISMATCH.MAP_ZIP_WITH_DIFF_TYPES',
    `\`map_zip_with\` cannot match keys of ${keys.map(typeSql).join(' and ')}.`,
  );
}

const mapZipWith = scalar({
  names: ['map_zip_with'],
  parameters: [
    { ...MAP, name: 'map1' },
    { ...MAP, name: 'map2' },
    {
      name: 'function',
      type: 'any',
      lambda: (maps, _, settings) => [
        { type: commonKeyType(maps, settings), nullable: false },
        ...maps.map((map) => ({ type: mapTypeOf(map).value, nullable: true })),
      ],
    },
  ],
  coerce(call) {
    const { arguments: operands, settings } = call;
    const key = commonKeyType(operands, settings);
    requireOrderable(call, key);
    return operands.map((operand, at) =>
      at < 2 ? castTo(operand, { ...mapTypeOf(operand), key }, settings) : operand,
    );
  },
  returns: (call) =>
    mapType(
      commonKeyType(call.arguments, call.settings),
      call.types[2],
      call.arguments[2].nullable,
    ),
  nullable: (call) => anyNullable(call.arguments.slice(0, 2)),
  doc: "A map of the keys of both maps, with what the lambda makes of each key and the two maps' values.",
  examples: [['map_zip_with(map(1, 1), map(1, 5, 2, 7), (k, a, b) -> a + b)', '{1:6,2:null}']],
  bind({ type }) {
    const keyType = (type as MapType).key;
    return (first: MapValue, second: MapValue, lambda: Lambda) => {
      claimHeap(ZIPPED_ENTRY_BYTES * (first.keys.length + second.keys.length));
      const entries = new Map<Value, [key: Value, first: Value, second: Value]>();
      first.keys.forEach((key, at) =>
        entries.set(valueKey(key, keyType), [key, first.values[at], null]),
      );
      second.keys.forEach((key, at) => {
        const identity = valueKey(key, keyType);
        const entry = entries.get(identity);
        if (entry) entry[2] = second.values[at];
        else entries.set(identity, [key, null, second.values[at]]);
      });
      const zipped = [...entries.values()];
      return {
        keys: zipped.map(([key]) => key),
        values: mapWithinHeap(zipped, (entry) => lambda(...entry)),
      };
    };
  },
});

export const mapLambdaFunctions = [mapFilter, transformKeys, transformValues, mapZipWith];
