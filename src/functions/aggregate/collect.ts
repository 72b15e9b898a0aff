import { SparkError } from '../../errors/spark-error.js';
import { checkGrowth } from '../../platform/heap.js';
import { valueKey } from '../../types/compare.js';
import { arrayType, containsType, type DataType, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { aggregate } from '../declaration.js';
import { accumulatorOf, keepValue } from './group-state.js';
import { hasSignedZeros } from './negative-zero.js';
import { isCollated } from '../../types/collation/names.js';

const collectList = aggregate({
  names: ['collect_list', 'array_agg'],
  parameters: [{ name: 'expr', type: 'any' }],
  returns: ({ types }) => arrayType(types[0], false),
  nullable: false,
  doc: 'An array of the values that are not NULL.',
  examples: [['SELECT collect_list(x) FROM VALUES (2), (NULL), (1), (2) t(x)', '[2,1,2]']],
  display: ([text], { distinct }) => `collect_list(${distinct ? 'DISTINCT ' : ''}${text})`,
  bind: () =>
    accumulatorOf<Value[]>({
      empty: () => [],
      add: keepValue<Value>,
      merge: (list, later) => later.forEach((value) => keepValue(list, value)),
      result: (list) => [...list],
    }),
});

/** Unlike GROUP BY, `collect_set` keeps each NaN, and tells -0.0 from 0.0 inside nested values. */
function memberKey(value: Value, type: DataType): Value {
  const key = valueKey(value, type);
  if (!Array.isArray(value) || !hasSignedZeros(type)) return key;
  const signs = (value as unknown[])
    .flat(Infinity)
    .map((leaf) => (Object.is(leaf, -0) ? '-' : '+'));
  return `${key} ${signs.join('')}`;
}

const collectSet = aggregate({
  names: ['collect_set'],
  parameters: [{ name: 'expr', type: 'any' }],
  returns({ types: [type] }) {
    if (!containsType(type, ({ kind }) => kind === 'map') && !isCollated(type))
      return arrayType(type, false);
    const message = `\`collect_set\` cannot compare maps or collated text, and was given ${typeSql(type)}.`;
    throw new SparkError('DATATYPE_MISMATCH.UNSUPPORTED_INPUT_TYPE', message);
  },
  nullable: false,
  doc: 'An array of the distinct values that are not NULL, in no promised order.',
  examples: [['SELECT collect_set(x) FROM VALUES (1), (NULL), (2), (1) t(x)', '[1,2]']],
  bind({ types: [type] }) {
    const add = (set: Map<Value, Value>, value: Value): void => {
      const key = Number.isNaN(value) ? `NaN ${set.size}` : memberKey(value, type);
      if (!set.has(key)) checkGrowth(set.set(key, value).size, 'table');
    };
    return accumulatorOf<Map<Value, Value>>({
      empty: () => new Map(),
      add,
      merge: (set, later) => later.forEach((value) => add(set, value)),
      result: (set) => [...set.values()],
    });
  },
});

export const collectFunctions = [collectList, collectSet];
