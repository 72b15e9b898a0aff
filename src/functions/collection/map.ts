import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../plan/build.js';
import { setting } from '../../settings/settings.js';
import { valueKey } from '../../types/compare.js';
import {
  containsType,
  type DataType,
  type MapType,
  mapType,
  typeSql,
} from '../../types/data-type.js';
import { literalSql } from '../../types/value-text.js';
import type { MapValue, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { widerType } from '../coercion/common-type.js';
import { type BoundCall, type CallSite, scalar } from '../declaration.js';
import { arrayTypeAt } from './array.js';
import { pairCount } from './struct.js';

function checkedMapType(key: DataType, value: DataType, valueContainsNull: boolean): MapType {
  if (containsType(key, ({ kind }) => kind === 'map' || kind === 'variant')) {
    const message = `The keys of a map cannot be of type ${typeSql(key)}.`;
    throw new SparkError('DATATYPE_MISMATCH.INVALID_MAP_KEY_TYPE', message);
  }
  return mapType(key, value, valueContainsNull);
}

type MapBuilder = (keys: readonly Value[], values: readonly Value[]) => MapValue;

/** For a call that returns a map: checks the keys, and treats repeats as the session says. */
function mapBuilder({ type, settings }: BoundCall): MapBuilder {
  const keyType = (type as MapType).key;
  const lastWins = setting(settings, 'spark.sql.mapKeyDedupPolicy') === 'LAST_WIN';
  return (keys, values) => {
    const places = new Map<Value, number>();
    const map = { keys: [] as Value[], values: [] as Value[] };
    for (const [index, key] of keys.entries()) {
      if (key === null) throw new SparkError('NULL_MAP_KEY', 'The key of a map cannot be NULL.');
      const identity = valueKey(key, keyType);
      const earlier = places.get(identity);
      if (earlier === undefined) places.set(identity, map.keys.push(key === 0 ? 0 : key) - 1);
      else if (!lastWins) throw duplicateKey(literalSql(key, keyType, settings.timeZone));
      map.values[earlier ?? map.values.length] = values[index];
    }
    return map;
  };
}

function duplicateKey(text: string): SparkError {
  return new SparkError(
    'DUPLICATED_MAP_KEY',
    `The key ${text} occurs twice in a map. ` +
      'To keep its last value, set spark.sql.mapKeyDedupPolicy to LAST_WIN.',
  );
}

type Side = 'key' | 'value';

function everyOther<Item>(items: readonly Item[], side: Side): Item[] {
  return items.filter((_, index) => index % 2 === (side === 'key' ? 0 : 1));
}

function sideType(call: CallSite, side: Side): DataType {
  const types = everyOther(call.types, side);
  const type = widerType(types, call.settings);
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

export const mapFunctions = [map, mapFromArrays];
