import { SparkError } from '../../errors/spark-error.js';
import { FALSE, literal } from '../../logical/build.js';
import { BIGINT, BINARY, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import { aggregate, type Parameter, scalar } from '../declaration.js';
import type { Hll } from './hll.js';
import { lgSizeAt, library, refuseIcuText, sketchParameter } from './shared.js';

const DEFAULT_LG_K = 12;
const SIZE = {
  most: 21,
  notConstant: 'HLL_K_MUST_BE_CONSTANT',
  outOfRange: 'HLL_INVALID_LG_K',
} as const;
const ALLOW_DIFFERENT: Parameter = {
  name: 'allowDifferentLgConfigK',
  type: BOOLEAN,
  strict: true,
  default: FALSE,
};
const SKETCHES = '(SELECT hll_sketch_agg(id) s FROM range(5) GROUP BY id % 2)';

function checkSizes(first: Hll, second: Hll, mayDiffer: boolean): void {
  if (mayDiffer || first.lgK === second.lgK) return;
  const message = `The sketches have the sizes ${first.lgK} and ${second.lgK}. Pass true to allow that.`;
  throw new SparkError('HLL_UNION_DIFFERENT_LG_K', message);
}

const hllSketchAggregate = aggregate({
  names: ['hll_sketch_agg'],
  library,
  parameters: [
    { name: 'expr', type: [INT, BIGINT, STRING, BINARY], strict: true },
    { name: 'lgConfigK', type: INT, strict: true, default: literal(DEFAULT_LG_K, INT) },
  ],
  returns(call) {
    refuseIcuText(call);
    lgSizeAt(call, 1, SIZE);
    return BINARY;
  },
  nullable: false,
  doc: 'An HLL sketch of the distinct values, in the format of Apache DataSketches.',
  examples: [['SELECT hll_sketch_estimate(hll_sketch_agg(x)) FROM VALUES (1), (2), (2) t(x)', '2']],
  bind(call) {
    const { addCoupon, couponOf, emptyHll, hasherOf, writeHll } = library.module;
    const [hashOf, lgK] = [hasherOf(call.types[0]), lgSizeAt(call, 1, SIZE)];
    // A merge replays the coupons that changed the sketch, so threads do not change the estimate.
    type State = { readonly sketch: Hll; readonly changes: number[] };
    const add = ({ sketch, changes }: State, coupon: number): void => {
      if (addCoupon(sketch, coupon)) changes.push(coupon);
    };
    return accumulatorOf<State>({
      empty: () => ({ sketch: emptyHll(lgK), changes: [] }),
      add(state, value: Value) {
        const hash = hashOf(value);
        if (hash) add(state, couponOf(hash));
      },
      merge: (state, later) => later.changes.forEach((coupon) => add(state, coupon)),
      result: ({ sketch }) => writeHll(sketch),
    });
  },
});

const hllUnionAggregate = aggregate({
  names: ['hll_union_agg'],
  library,
  parameters: [sketchParameter('expr', true), { ...ALLOW_DIFFERENT, constant: true }],
  returns: BINARY,
  nullable: false,
  doc: 'The union of HLL sketches.',
  examples: [[`SELECT hll_sketch_estimate(hll_union_agg(s)) FROM ${SKETCHES}`, '5']],
  bind(call) {
    const { emptyHll, readHll, unionOfHll, writeHll } = library.module;
    type State = { union?: Hll };
    const add = (state: State, sketch: Hll): void => {
      if (state.union) checkSizes(state.union, sketch, call.constant(1) === true);
      state.union = state.union ? unionOfHll(state.union, sketch) : sketch;
    };
    return accumulatorOf<State>({
      empty: () => ({}),
      add: (state, bytes: Uint8Array) => add(state, readHll(bytes)),
      merge: (state, later) => later.union && add(state, later.union),
      result: ({ union }) => writeHll(union ?? emptyHll(DEFAULT_LG_K)),
    });
  },
});

const hllUnion = scalar({
  names: ['hll_union'],
  library,
  parameters: [sketchParameter('first', true), sketchParameter('second', true), ALLOW_DIFFERENT],
  returns: BINARY,
  doc: 'The union of two HLL sketches.',
  examples: [
    [
      'SELECT hll_sketch_estimate(hll_union(hll_sketch_agg(id), hll_sketch_agg(id + 1))) FROM range(3)',
      '4',
    ],
  ],
  bind: () => (left: Uint8Array, right: Uint8Array, mayDiffer: boolean) => {
    const { emptyHll, readHll, unionOfHll, writeHll } = library.module;
    const [first, second] = [readHll(left), readHll(right)];
    checkSizes(first, second, mayDiffer);
    return writeHll([first, second].reduce(unionOfHll, emptyHll(Math.min(first.lgK, second.lgK))));
  },
});

const hllEstimate = scalar({
  names: ['hll_sketch_estimate'],
  library,
  parameters: [sketchParameter('expr', true)],
  returns: BIGINT,
  doc: 'The number of distinct values that an HLL sketch has seen, as an estimate.',
  examples: [['SELECT hll_sketch_estimate(hll_sketch_agg(id)) FROM range(100)', '100']],
  bind: () => (bytes: Uint8Array) =>
    Math.round(library.module.estimateHll(library.module.readHll(bytes))),
});

export const hllFunctions = [hllSketchAggregate, hllUnionAggregate, hllUnion, hllEstimate];
