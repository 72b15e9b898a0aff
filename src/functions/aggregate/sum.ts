import { BIGINT, type DataType, DOUBLE, isFloating, isIntegral } from '../../types/data-type.js';
import { type Exact, wrapInt64 } from '../../types/exact.js';
import {
  type Accumulator,
  aggregate,
  type BoundCall,
  type CallSite,
  type Tally,
} from '../declaration.js';
import {
  addToDoubleTotal,
  addToExactTotal,
  addWordsToTotal,
  exactTotal,
  exactTotalType,
  fitsTotalType,
  hasTotal,
  newTotals,
  overflowed,
  type OverflowPolicy,
  reserveTotals,
  SUMMABLE,
  timestampAsSeconds,
  type Totals,
} from './totals.js';

function sumType({ types: [type] }: CallSite): DataType {
  if (isFloating(type)) return DOUBLE;
  return isIntegral(type) ? BIGINT : exactTotalType(type);
}

class DoubleSum implements Accumulator<Totals> {
  readonly state = newTotals();

  reserve(capacity: number): void {
    reserveTotals(this.state, capacity);
  }

  add(group: number, value: number): void {
    addToDoubleTotal(this.state, group, value);
  }

  tally(): Tally {
    return { totals: this.state.slots };
  }

  merge(group: number, source: Totals, sourceGroup: number): void {
    if (hasTotal(source, sourceGroup)) this.add(group, source.slots[sourceGroup]);
  }

  result(group: number): number | null {
    return hasTotal(this.state, group) ? this.state.slots[group] : null;
  }
}

/** Only the final total must fit the type, so the answer never depends on the order of the rows. */
class ExactSum implements Accumulator<Totals> {
  readonly state = newTotals();

  constructor(
    private readonly type: DataType,
    private readonly onOverflow: (total: Exact) => Exact | null,
  ) {}

  reserve(capacity: number): void {
    reserveTotals(this.state, capacity);
  }

  add(group: number, value: Exact): void {
    addToExactTotal(this.state, group, value);
  }

  addWords(group: number, low: number, high: number): void {
    addWordsToTotal(this.state, group, low, high);
  }

  tally(): Tally {
    return { totals: this.state.slots };
  }

  merge(group: number, source: Totals, sourceGroup: number): void {
    if (hasTotal(source, sourceGroup)) this.add(group, exactTotal(source, sourceGroup));
  }

  result(group: number): Exact | null {
    if (!hasTotal(this.state, group)) return null;
    const total = exactTotal(this.state, group);
    return fitsTotalType(total, this.type) ? total : this.onOverflow(total);
  }
}

function bindSum(call: BoundCall, policy: OverflowPolicy): Accumulator {
  if (call.type.kind === 'double') return new DoubleSum();
  const wraps = call.type.kind === 'bigint' && policy === 'session' && !call.settings.ansi;
  return new ExactSum(call.type, wraps ? wrapInt64 : () => overflowed(call, policy));
}

const sum = aggregate({
  names: ['sum'],
  parameters: [{ name: 'expr', type: SUMMABLE }],
  coerce: timestampAsSeconds,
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
  coerce: timestampAsSeconds,
  returns: sumType,
  doc: 'Like `sum`, but NULL when the total overflows.',
  examples: [['SELECT try_sum(x) FROM VALUES (9223372036854775807), (1) t(x)', 'NULL']],
  bind: (call) => bindSum(call, 'null'),
});

export const sumFunctions = [sum, trySum];
