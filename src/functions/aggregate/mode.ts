import { SparkError } from '../../errors/spark-error.js';
import { checkGrowth } from '../../platform/heap.js';
import { callText } from '../../syntax/name-text.js';
import { comparatorFor, valueKey } from '../../types/compare.js';
import { type DataType, isOrderable } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { aggregate, type CallSite } from '../declaration.js';
import { hashCode } from '../hash/hash-code.js';
import { accumulatorOf } from './group-state.js';
import { inTableOrder } from './table-order.js';
import { invalidWithinGroup, oneKeyText, requireOneKey } from './within-group.js';

interface Tally {
  readonly value: Value;
  times: number;
}

type Tallies = Map<Value, Tally>;

/** Which of the values that tie is the result. */
function tieBreakOf(call: CallSite): 'least' | 'greatest' | 'any' {
  if (call.orderings.length > 0) return call.orderings[0].ascending ? 'least' : 'greatest';
  return call.constant(1) === true ? 'least' : 'any';
}

function checkForm(call: CallSite): void {
  const keyCount = call.orderings.length;
  if (call.arguments.length === 0) {
    const message = '`mode` needs an argument, or WITHIN GROUP (ORDER BY …).';
    throw invalidWithinGroup('WITHIN_GROUP_MISSING', message);
  }
  if (keyCount === 0) return call.arguments.length > 1 ? checkFlag(call) : undefined;
  requireOneKey(call);
  if (call.arguments.length > keyCount) {
    const message = '`mode` takes an argument or WITHIN GROUP, but not both.';
    throw invalidWithinGroup('WRONG_NUM_ORDERINGS', message);
  }
}

function checkFlag(call: CallSite): void {
  const flag = call.constant(1);
  if (typeof flag === 'boolean') return;
  const message = 'The second argument of `mode` must be TRUE or FALSE.';
  if (flag === undefined) throw new SparkError('NON_FOLDABLE_ARGUMENT', message);
  const condition = flag === null ? 'DATATYPE_MISMATCH.UNEXPECTED_NULL' : 'UNEXPECTED_INPUT_TYPE';
  throw new SparkError(condition, message);
}

/**
 * With no rule for ties, Spark takes the first value in its hash table. The values pass through
 * three tables: that of the partial aggregate, its copy after the shuffle, and the final one.
 */
function inSparksOrder(tallies: readonly Tally[], type: DataType): readonly Tally[] {
  const hashed = [];
  for (const tally of tallies) {
    const code = hashCode(tally.value, type);
    if (code === undefined) return tallies;
    hashed.push({ ...tally, hashCode: code });
  }
  return inTableOrder(inTableOrder(inTableOrder(hashed)));
}

export const mode = aggregate({
  names: ['mode'],
  parameters: [
    { name: 'col', type: 'any', optional: true },
    { name: 'deterministic', type: 'any', optional: true },
  ],
  withinGroup: 'optional',
  returns(call) {
    checkForm(call);
    return call.types[0];
  },
  doc: 'The most frequent value. Of those that tie, `deterministic` picks the least, and WITHIN GROUP the first.',
  examples: [
    ['SELECT mode(x) FROM VALUES (1), (2), (2), (NULL) t(x)', '2'],
    ['SELECT mode() WITHIN GROUP (ORDER BY x DESC) FROM VALUES (1), (2) t(x)', '2'],
  ],
  // Spark's column name has the opposite direction to the one that was written.
  display([text], call) {
    const tieBreak = tieBreakOf(call);
    if (tieBreak === 'any') return callText('mode', [text], call.distinct);
    return `mode() ${oneKeyText(text, tieBreak === 'least')}`;
  },
  bind(call) {
    const { type } = call;
    const tieBreak = tieBreakOf(call);
    const compare = tieBreak !== 'any' && isOrderable(type) ? comparatorFor(type) : () => 0;
    const direction = tieBreak === 'least' ? -1 : 1;
    const count = (tallies: Tallies, value: Value, times: number): void => {
      const key = valueKey(value, type);
      const tally = tallies.get(key);
      if (tally) tally.times += times;
      else checkGrowth(tallies.set(key, { value, times }).size, 'table');
    };
    return accumulatorOf<Tallies>({
      empty: () => new Map(),
      add: (tallies, value: Value) => count(tallies, value, 1),
      merge: (tallies, later) => later.forEach(({ value, times }) => count(tallies, value, times)),
      result(tallies) {
        const all = [...tallies.values()];
        const most = all.reduce((sofar, { times }) => Math.max(sofar, times), 0);
        const isTied = (tally: Tally): boolean => tally.times === most;
        const tied = all.filter(isTied);
        if (tied.length < 2) return tied.at(0)?.value ?? null;
        if (tieBreak === 'any') return inSparksOrder(all, type).find(isTied)?.value ?? null;
        return tied.reduce((a, b) => (direction * compare(b.value, a.value) > 0 ? b : a)).value;
      },
    });
  },
});
