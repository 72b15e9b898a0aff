import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { arrayType, BIGINT, BINARY, DOUBLE, FLOAT, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import {
  type Accumulator,
  aggregate,
  type CallSite,
  type Parameter,
  scalar,
} from '../declaration.js';
import { checkedLgSize, lgSizeAt, library, refuseIcuText, sketchParameter } from './shared.js';
import type { Theta } from './theta.js';

const SIZE = {
  most: 26,
  notConstant: 'THETA_LG_NOM_ENTRIES_MUST_BE_CONSTANT',
  outOfRange: 'THETA_INVALID_LG_NOM_ENTRIES',
} as const;
const LG_SIZE: Parameter = {
  name: 'lgNomEntries',
  type: INT,
  strict: true,
  default: literal(12, INT),
};
const TWO_SKETCHES = [sketchParameter('first', true), sketchParameter('second', true)];
const SKETCHES = '(SELECT theta_sketch_agg(id % 3) s FROM range(5) GROUP BY id < 3)';

function example(name: string, result: string): readonly [string, string] {
  return [
    `SELECT theta_sketch_estimate(${name}(theta_sketch_agg(id), theta_sketch_agg(id + 1))) FROM range(3)`,
    result,
  ];
}

function checkedType(call: CallSite) {
  refuseIcuText(call);
  lgSizeAt(call, 1, SIZE);
  return BINARY;
}

function uniting(
  call: CallSite,
  add: (sketch: Theta, value: never, size: number) => void,
): Accumulator {
  const { addTheta, emptyTheta, trimmedTheta, writeTheta } = library.module;
  const size = 2 ** lgSizeAt(call, 1, SIZE);
  return accumulatorOf<Theta>({
    empty: emptyTheta,
    add: (sketch, value) => add(sketch, value, size),
    merge: (sketch, later) => addTheta(sketch, later, size),
    result: (sketch) => writeTheta(trimmedTheta(sketch, size)),
  });
}

function filtering(name: string, areShared: boolean, doc: string, result: string) {
  return scalar({
    names: [name],
    library,
    parameters: TWO_SKETCHES,
    returns: BINARY,
    doc,
    examples: [example(name, result)],
    bind: () => (first: Uint8Array, second: Uint8Array) => {
      const { filteredTheta, readTheta, writeTheta } = library.module;
      return writeTheta(filteredTheta(readTheta(first), readTheta(second), areShared));
    },
  });
}

export const thetaFunctions = [
  aggregate({
    names: ['theta_sketch_agg'],
    library,
    parameters: [
      {
        name: 'expr',
        type: [INT, BIGINT, FLOAT, DOUBLE, STRING, BINARY, arrayType(INT), arrayType(BIGINT)],
        strict: true,
      },
      LG_SIZE,
    ],
    returns: checkedType,
    nullable: false,
    doc: 'A theta sketch of the distinct values, in the format of Apache DataSketches.',
    examples: [
      ['SELECT theta_sketch_estimate(theta_sketch_agg(x)) FROM VALUES (1), (2), (2) t(x)', '2'],
    ],
    bind(call) {
      const { addHash, hasherOf } = library.module;
      const hashOf = hasherOf(call.types[0]);
      return uniting(call, (sketch, value: Value, size) =>
        addHash(sketch, (hashOf(value)?.[0] ?? 0n) >> 1n, size),
      );
    },
  }),
  aggregate({
    names: ['theta_union_agg'],
    library,
    parameters: [sketchParameter('expr', true), LG_SIZE],
    returns: checkedType,
    nullable: false,
    doc: 'The union of theta sketches.',
    examples: [[`SELECT theta_sketch_estimate(theta_union_agg(s)) FROM ${SKETCHES}`, '3']],
    bind: (call) =>
      uniting(call, (sketch, bytes: Uint8Array, size) =>
        library.module.addTheta(sketch, library.module.readTheta(bytes), size),
      ),
  }),
  aggregate({
    names: ['theta_intersection_agg'],
    library,
    parameters: [sketchParameter('expr', true)],
    returns: BINARY,
    nullable: false,
    doc: 'The intersection of theta sketches.',
    examples: [[`SELECT theta_sketch_estimate(theta_intersection_agg(s)) FROM ${SKETCHES}`, '2']],
    bind() {
      const { filteredTheta, readTheta, writeTheta } = library.module;
      type State = { shared?: Theta };
      const add = (state: State, sketch: Theta): void => {
        state.shared = state.shared ? filteredTheta(state.shared, sketch, true) : sketch;
      };
      return accumulatorOf<State>({
        empty: () => ({}),
        add: (state, bytes: Uint8Array) => add(state, readTheta(bytes)),
        merge: (state, later) => later.shared && add(state, later.shared),
        result({ shared }) {
          if (shared) return writeTheta(shared);
          throw new SparkError('INVALID_ARGUMENT', 'An intersection needs at least one sketch.');
        },
      });
    },
  }),
  scalar({
    names: ['theta_union'],
    library,
    parameters: [...TWO_SKETCHES, LG_SIZE],
    returns: BINARY,
    doc: 'The union of two theta sketches.',
    examples: [example('theta_union', '4')],
    bind: (call) => (first: Uint8Array, second: Uint8Array, lgSize: number) => {
      const { addTheta, readTheta, trimmedTheta, writeTheta } = library.module;
      const [size, union] = [2 ** checkedLgSize(lgSize, call, SIZE), readTheta(first)];
      addTheta(union, readTheta(second), size);
      return writeTheta(trimmedTheta(union, size));
    },
  }),
  filtering('theta_intersection', true, 'A theta sketch of the values that are in both.', '2'),
  filtering(
    'theta_difference',
    false,
    'A theta sketch of the values that only the first has.',
    '1',
  ),
  scalar({
    names: ['theta_sketch_estimate'],
    library,
    parameters: [sketchParameter('expr', true)],
    returns: BIGINT,
    doc: 'The number of distinct values that a theta sketch stands for, as an estimate.',
    examples: [['SELECT theta_sketch_estimate(theta_sketch_agg(id)) FROM range(100)', '100']],
    bind: () => (bytes: Uint8Array) =>
      Math.round(library.module.estimateTheta(library.module.readTheta(bytes))),
  }),
];
