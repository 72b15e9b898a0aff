import { BIGINT, type DataType, DOUBLE, isFloating, isIntegral } from '../../types/data-type.js';
import { type Exact, wrapInt64 } from '../../types/exact.js';
import { type Accumulator, aggregate, type BoundCall, type CallSite } from '../declaration.js';
import {
  addToDoubleTotal,
  addToExactTotal,
  exactTotal,
  exactTotalType,
  fitsTotalType,
  hasTotal,
  newTotals,
  overflowed,
  type OverflowPolicy,
  reserveTotals,
  SUMMABLE,
  type Totals,
} from './totals.js';

function sumType({ types: [type] }: CallSite): DataType {
  if (isFloating(type)) return DOUBLE;
  return isIntegral(type) ? BIGINT : exactTotalType(type);
}

function doubleSum(): Accumulator<Totals> {
  const totals = newTotals();
  return {
    state: totals,
    reserve: (capacity) => reserveTotals(totals, capacity),
    add: (group, value: number) => addToDoubleTotal(totals, group, value),
    merge(group, source, sourceGroup) {
      if (hasTotal(source, sourceGroup)) addToDoubleTotal(totals, group, source.slots[sourceGroup]);
    },
    result: (group) => (hasTotal(totals, group) ? totals.slots[group] : null),
  };
}

/** Only the final total must fit the type, so the answer never depends on the order of the rows. */
function exactSum(call: BoundCall, policy: OverflowPolicy): Accumulator<Totals> {
  const totals = newTotals();
  const wraps = call.type.kind === 'bigint' && policy === 'session' && !call.settings.ansi;
  return {
    state: totals,
    reserve: (capacity) => reserveTotals(totals, capacity),
    add: (group, value: Exact) => addToExactTotal(totals, group, value),
    merge(group, source, sourceGroup) {
      if (hasTotal(source, sourceGroup)) {
        addToExactTotal(totals, group, exactTotal(source, sourceGroup));
      }
    },
    result(group) {
      if (!hasTotal(totals, group)) return null;
      const total = exactTotal(totals, group);
      if (fitsTotalType(total, call.type)) return total;
      return wraps ? wrapInt64(total) : overflowed(call, policy);
    },
  };
}

function bindSum(call: BoundCall, policy: OverflowPolicy): Accumulator {
  return call.type.kind === 'double' ? doubleSum() : exactSum(call, policy);
}

const sum = aggregate({
  names: ['sum'],
  parameters: [{ name: 'expr', type: SUMMABLE }],
  returns: sumType,
  doc: 'The total of the values, or NULL if there are none.',
  examples: [
    ['SELECT sum(x) FROM VALUES (1.25), (NULL), (2.50) t(x)', '3.75'],
    ['SELECT sum(x) FROM VALUES (9007199254740991), (2) t(x)', '9007199254740993'],
  ],
  bind: (call) => bindSum(call, 'session'),
});

const trySum = aggregate({
  names: ['try_sum'],
  parameters: sum.parameters,
  returns: sumType,
  doc: 'Like `sum`, but NULL when the total overflows.',
  examples: [['SELECT try_sum(x) FROM VALUES (9223372036854775807), (1) t(x)', 'NULL']],
  bind: (call) => bindSum(call, 'null'),
});

export const sumFunctions = [sum, trySum];
