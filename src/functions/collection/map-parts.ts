/** The keys, values and entries of a map. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { mapWithinHeap } from '../../platform/heap.js';
import {
  arrayType,
  BOOLEAN,
  type Field,
  innerTypes,
  type MapType,
  structType,
  typeSql,
} from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { structVector } from '../../vector/vector.js';
import { castTo } from '../cast/cast.js';
import { type Widening, widerWithoutStrings } from '../coercion/widen.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { requireOrderable } from './array.js';
import { refuseNullType, sharedType } from './element-type.js';
import { finderFor } from './search.js';
import { containsVectors, withItems } from './vectors.js';

export const MAP: Parameter = { name: 'map', type: 'map' };

/** The type of an argument whose parameter is a map. */
export function mapTypeAt({ types }: CallSite, index: number): MapType {
  return types[index] as MapType;
}

export function entryFields({ key, value, valueContainsNull }: MapType): Field[] {
  return [
    { name: 'key', type: key, nullable: false },
    { name: 'value', type: value, nullable: valueContainsNull },
  ];
}

/** Brings a map's keys, and a key to look up, to one type. */
export function castToKeyType(call: CallSite, widen: Widening): Expression[] {
  const { name, arguments: operands, settings } = call;
  const [map, sought] = call.types;
  const key = map.kind === 'map' && sharedType(map.key, sought, call, widen);
  if (!key) {
    const message = `\`${name}\` cannot look up ${typeSql(sought)} in ${typeSql(map)}.`;
    throw new SparkError('DATATYPE_MISMATCH.MAP_FUNCTION_DIFF_TYPES', message);
  }
  return [castTo(operands[0], { ...map, key }, settings), castTo(operands[1], key, settings)];
}

export const mapPartFunctions = [
  scalar({
    names: ['map_keys'],
    parameters: [MAP],
    returns: (call) => arrayType(mapTypeAt(call, 0).key),
    doc: "An array of the map's keys.",
    examples: [["map_keys(map(2, 'a', 1, 'b'))", '[2,1]']],
    bind: () => (map: MapValue) => map.keys,
    bindVectors: ({ type }) => withItems(type, ([keys]) => keys),
  }),
  scalar({
    names: ['map_values'],
    parameters: [MAP],
    returns: (call) => arrayType(mapTypeAt(call, 0).value),
    doc: "An array of the map's values.",
    examples: [["map_values(map(2, 'a', 1, 'b'))", '["a","b"]']],
    bind: () => (map: MapValue) => map.values,
    bindVectors: ({ type }) => withItems(type, ([, values]) => values),
  }),
  scalar({
    names: ['map_entries'],
    parameters: [MAP],
    returns: (call) => arrayType(structType(entryFields(mapTypeAt(call, 0))), false),
    doc: "An array of the map's entries, as structs of `key` and `value`.",
    examples: [["map_entries(map(1, 'a'))", '[{"key":1,"value":"a"}]']],
    bind: () => (map: MapValue) => mapWithinHeap(map.keys, (key, at) => [key, map.values[at]]),
    bindVectors: ({ type }) =>
      withItems(type, (parts) => structVector(innerTypes(type)[0], parts[0].length, parts, null)),
  }),
  scalar({
    names: ['map_contains_key'],
    parameters: [MAP, { name: 'key', type: 'any' }],
    coerce(call) {
      refuseNullType(call);
      const operands = castToKeyType(call, widerWithoutStrings);
      requireOrderable(call, operands[1].type);
      return operands;
    },
    returns: BOOLEAN,
    nullable: true,
    doc: 'Whether the map has the key.',
    examples: [['map_contains_key(map(1, NULL), 1)', 'true']],
    bind({ types }) {
      const find = finderFor(types[1]);
      return ({ keys }: MapValue, key: Value) => find(keys, key) >= 0;
    },
    bindVectors: containsVectors,
  }),
];
