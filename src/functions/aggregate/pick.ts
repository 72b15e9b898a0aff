/** Aggregates that pick one row's value by its position. */
import { SparkError } from '../../errors/spark-error.js';
import type { Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import { aggregate, type AggregateFunction, type CallSite } from '../declaration.js';
import { accumulatorOf } from './group-state.js';

interface Picked {
  /** `undefined` until a row is picked, whose value may be NULL. */
  value: Value | undefined;
}

function skipsNulls(call: CallSite): boolean {
  const flag = call.arguments.length > 1 ? call.constant(1) : false;
  if (typeof flag === 'boolean') return flag || call.ignoreNulls;
  const message = `The second argument of \`${call.name}\` must be TRUE or FALSE.`;
  throw new SparkError('INVALID_QUERY', message);
}

function pick(position: 'first' | 'last'): Behavior<AggregateFunction> {
  return {
    parameters: [
      { name: 'expr', type: 'any' },
      { name: 'isIgnoreNull', type: 'any', optional: true },
    ],
    acceptsNulls: true,
    supportsIgnoreNulls: true,
    returns(call) {
      skipsNulls(call);
      return call.types[0];
    },
    // With IGNORE NULLS, Spark forgets the alias that was written.
    display([text], { name, ignoreNulls, distinct }) {
      const shown = ignoreNulls && name !== 'any_value' ? position : name;
      return `${shown}(${distinct ? 'DISTINCT ' : ''}${text})`;
    },
    bind(call) {
      const skips = skipsNulls(call);
      const add = (picked: Picked, value: Value | undefined): void => {
        if (value === undefined || (value === null && skips)) return;
        if (position === 'last' || picked.value === undefined) picked.value = value;
      };
      return accumulatorOf<Picked>({
        empty: () => ({ value: undefined }),
        add,
        merge: (picked, later) => add(picked, later.value),
        result: (picked) => picked.value ?? null,
      });
    },
  };
}

export const pickFunctions = [
  aggregate({
    names: ['first', 'first_value'],
    doc: 'The value of the first row; with `isIgnoreNull`, the first that is not NULL.',
    examples: [['SELECT first(x), first(x, true) FROM VALUES (NULL), (5), (7) t(x)', 'NULL\t5']],
    ...pick('first'),
  }),
  aggregate({
    names: ['last', 'last_value'],
    doc: 'The value of the last row; with `isIgnoreNull`, the last that is not NULL.',
    examples: [['SELECT last(x), last(x, true) FROM VALUES (5), (7), (NULL) t(x)', 'NULL\t7']],
    ...pick('last'),
  }),
  aggregate({
    names: ['any_value'],
    doc: 'The value of some row; with `isIgnoreNull`, one that is not NULL if there is any.',
    examples: [['SELECT any_value(x) IGNORE NULLS FROM VALUES (NULL), (5) t(x)', '5']],
    ...pick('first'),
  }),
];
