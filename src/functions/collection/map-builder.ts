/** What every function that makes a map has to check. */
import { SparkError } from '../../errors/spark-error.js';
import { checkGrowth } from '../../platform/heap.js';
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
import type { BoundCall } from '../declaration.js';

export function checkedMapType(
  key: DataType,
  value: DataType,
  valueContainsNull: boolean,
): MapType {
  if (containsType(key, ({ kind }) => kind === 'map' || kind === 'variant')) {
    const message = `The keys of a map cannot be of type ${typeSql(key)}.`;
    throw new SparkError('DATATYPE_MISMATCH.INVALID_MAP_KEY_TYPE', message);
  }
  return mapType(key, value, valueContainsNull);
}

type MapBuilder = (keys: readonly Value[], values: readonly Value[]) => MapValue;

/** For a call that returns a map: checks the keys, and treats repeats as the session says. */
export function mapBuilder({ type, settings }: BoundCall): MapBuilder {
  const keyType = (type as MapType).key;
  const lastWins = setting(settings, 'spark.sql.mapKeyDedupPolicy') === 'LAST_WIN';
  return (keys, values) => {
    const places = new Map<Value, number>();
    const map = { keys: [] as Value[], values: [] as Value[] };
    for (const [index, key] of keys.entries()) {
      if (key === null) throw new SparkError('NULL_MAP_KEY', 'The key of a map cannot be NULL.');
      checkGrowth(index + 1, 'table');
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
