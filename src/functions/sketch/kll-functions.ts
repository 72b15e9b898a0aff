import { SparkError } from '../../errors/spark-error.js';
import {
  arrayType,
  BIGINT,
  BINARY,
  type DataType,
  DOUBLE,
  FLOAT,
  INT,
  STRING,
} from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import {
  aggregate,
  type Body,
  type CallSite,
  type FunctionDeclaration,
  type Parameter,
  type ParameterType,
  scalar,
} from '../declaration.js';
import type { Kll, KllType } from './kll.js';
import { library, sketchParameter } from './shared.js';

const DEFAULT_K = 200;
const K: Parameter = { name: 'k', type: INT, strict: true, constant: true, optional: true };
const INPUTS: Readonly<Record<KllType, ParameterType>> = {
  bigint: 'integral',
  float: FLOAT,
  double: [DOUBLE, FLOAT],
};
const SKETCH = sketchParameter('sketch');

function kOf(call: CallSite): number | undefined {
  const k = call.constant(1) as number | null | undefined;
  if (k === undefined || (k !== null && k >= 8 && k <= 65535)) return k;
  const reason = k === null ? 'UNEXPECTED_NULL' : 'TYPE_CHECK_FAILURE_WITH_HINT';
  throw new SparkError(
    `DATATYPE_MISMATCH.${reason}`,
    `The k of \`${call.name}\` must be from 8 to 65535.`,
  );
}

function checkedType(call: CallSite): DataType {
  kOf(call);
  return BINARY;
}

/** The function takes one constant or an array of them, and gives the like. */
function lookUp(
  kind: KllType,
  name: string,
  from: DataType,
  to: DataType,
  answer: (sketch: Kll, value: never) => Value,
) {
  return {
    library,
    parameters: [SKETCH, { name, type: [from, arrayType(from)], constant: true }],
    returns: ({ types }: CallSite) => (types[1].kind === 'array' ? arrayType(to, false) : to),
    bind: (): Body => (bytes: Uint8Array, asked: Value) => {
      const sketch = library.module.readKll(bytes, kind);
      if (sketch.count === 0)
        throw new SparkError('KLL_INVALID_INPUT_SKETCH_BUFFER', 'The sketch is empty.');
      return Array.isArray(asked)
        ? asked.map((each: Value) => answer(sketch, (each ?? 0) as never))
        : answer(sketch, asked as never);
    },
  };
}

function quantile(sketch: Kll, rank: number): Exact {
  if (rank >= 0 && rank <= 1) return library.module.quantileOf(sketch, rank);
  throw new SparkError(
    'KLL_SKETCH_INVALID_QUANTILE_RANGE',
    `A rank must be from 0 to 1, not ${rank}.`,
  );
}

function functionsFor(kind: KllType): FunctionDeclaration[] {
  const type: DataType = { kind };
  const sketch = `kll_sketch_agg_${kind}(${kind}(id))`;
  const example = (expression: string, result: string) => [
    [`SELECT ${expression} FROM range(4)`, result] as const,
  ];
  const countOf = (expression: string): string => `kll_sketch_get_n_${kind}(${expression})`;
  return [
    aggregate({
      names: [`kll_sketch_agg_${kind}`],
      library,
      parameters: [{ name: 'expr', type: INPUTS[kind], strict: true }, K],
      returns: checkedType,
      nullable: false,
      doc: 'A KLL sketch of the values, for quantiles, in the format of Apache DataSketches.',
      examples: example(countOf(sketch), '4'),
      bind(call) {
        const { addToKll, emptyKll, mergeKll, writeKll } = library.module;
        const k = kOf(call) ?? DEFAULT_K;
        return accumulatorOf<Kll>({
          empty: () => emptyKll(k),
          add: addToKll,
          merge: mergeKll,
          result: (state) => writeKll(state, kind),
        });
      },
    }),
    aggregate({
      names: [`kll_merge_agg_${kind}`],
      library,
      parameters: [sketchParameter('expr', true), K],
      returns: checkedType,
      nullable: false,
      doc: 'KLL sketches merged into one. By default it has the `k` of the first.',
      examples: [
        [
          `SELECT ${countOf(`kll_merge_agg_${kind}(s)`)} FROM (SELECT ${sketch} s FROM range(4) GROUP BY id % 2)`,
          '4',
        ],
      ],
      bind(call) {
        const { emptyKll, mergeKll, readKll, writeKll } = library.module;
        type State = { merged?: Kll };
        const k = kOf(call);
        const add = (state: State, other: Kll): void =>
          mergeKll((state.merged ??= emptyKll(k ?? other.k)), other);
        return accumulatorOf<State>({
          empty: () => ({}),
          add: (state, bytes: Uint8Array) => add(state, readKll(bytes, kind)),
          merge: (state, later) => later.merged && add(state, later.merged),
          result: ({ merged }) => writeKll(merged ?? emptyKll(k ?? DEFAULT_K), kind),
        });
      },
    }),
    scalar({
      names: [`kll_sketch_merge_${kind}`],
      library,
      parameters: [sketchParameter('left'), sketchParameter('right')],
      returns: BINARY,
      doc: 'Two KLL sketches merged into one.',
      examples: example(countOf(`kll_sketch_merge_${kind}(${sketch}, ${sketch})`), '8'),
      bind: () => (left: Uint8Array, right: Uint8Array) => {
        const { mergeKll, readKll, writeKll } = library.module;
        const merged = readKll(left, kind);
        mergeKll(merged, readKll(right, kind));
        return writeKll(merged, kind);
      },
    }),
    scalar({
      names: [`kll_sketch_get_n_${kind}`],
      library,
      parameters: [SKETCH],
      returns: BIGINT,
      doc: 'The number of values that a KLL sketch has seen.',
      examples: example(countOf(sketch), '4'),
      bind: () => (bytes: Uint8Array) => library.module.readKll(bytes, kind).count,
    }),
    scalar({
      names: [`kll_sketch_to_string_${kind}`],
      library,
      parameters: [SKETCH],
      returns: STRING,
      doc: "A summary of a KLL sketch's size and error.",
      examples: example(`kll_sketch_to_string_${kind}(${sketch}) LIKE '%Min Item%'`, 'true'),
      bind: () => (bytes: Uint8Array) =>
        library.module.describeKll(library.module.readKll(bytes, kind), kind),
    }),
    scalar({
      names: [`kll_sketch_get_quantile_${kind}`],
      doc: 'The value at a rank from 0 to 1, or at each of an array of ranks.',
      examples: example(
        `kll_sketch_get_quantile_${kind}(${sketch}, 0.5)`,
        kind === 'bigint' ? '1' : '1.0',
      ),
      ...lookUp(kind, 'rank', DOUBLE, type, quantile),
    }),
    scalar({
      names: [`kll_sketch_get_rank_${kind}`],
      doc: 'The share of the values that are at most this one, or at most each of an array.',
      examples: example(`kll_sketch_get_rank_${kind}(${sketch}, 2)`, '0.75'),
      ...lookUp(kind, 'quantile', type, DOUBLE, (state, value: Exact) =>
        library.module.rankIn(state, value),
      ),
    }),
  ];
}

export const kllFunctions = (['bigint', 'float', 'double'] as const).flatMap(functionsFor);
