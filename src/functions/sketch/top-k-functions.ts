import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { isCollated } from '../../types/collation/names.js';
import {
  arrayType,
  BIGINT,
  BINARY,
  type DataType,
  INT,
  isNumeric,
  STRING,
  structType,
  typeSql,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import { isDatetime } from '../coercion/widen.js';
import {
  type Accumulator,
  aggregate,
  type CallSite,
  type Parameter,
  scalar,
} from '../declaration.js';
import type { Frequent } from './frequent.js';
import { library } from './shared.js';

const MOST_TRACKED = 1_000_000;
/** As the size of `approx_top_k_combine`, that of its sketches. */
const UNSET = -1;

const ITEM: Parameter = { name: 'expr', type: 'any' };
const STATE: Parameter = { name: 'state', type: 'struct' };
const size = (name: string, standard: number): Parameter => ({
  name,
  type: INT,
  constant: true,
  default: literal(standard, INT),
});
const [K, TRACKED] = [size('k', 5), size('maxItemsTracked', 10000)];
const ITEMS = "VALUES ('a'), ('b'), ('b') t(x)";
const TOP = '[{"item":"b","count":2}]';

/** The fields of a stored sketch. */
type Stored = readonly [sketch: Uint8Array, tracked: number, nullOfType: null, definition: string];

function sizeAt(call: CallSite, index: number, least = 1): number {
  const value = call.constant(index) as number | null;
  const fail = (
    fault:
      | 'NULL_ARG'
      | 'NON_POSITIVE_ARG'
      | 'MAX_ITEMS_TRACKED_LESS_THAN_K'
      | 'MAX_ITEMS_TRACKED_EXCEEDS_LIMIT',
  ): never => {
    throw new SparkError(
      `APPROX_TOP_K_${fault}`,
      `Argument ${index + 1} of \`${call.name}\` must be from ${least} to ${MOST_TRACKED}.`,
    );
  };
  if (value === null) return fail('NULL_ARG');
  if (value < least) fail(value < 1 ? 'NON_POSITIVE_ARG' : 'MAX_ITEMS_TRACKED_LESS_THAN_K');
  return value > MOST_TRACKED ? fail('MAX_ITEMS_TRACKED_EXCEEDS_LIMIT') : value;
}

function unsuitable({ name, types }: CallSite): SparkError {
  return new SparkError(
    'DATATYPE_MISMATCH.TYPE_CHECK_FAILURE_WITH_HINT',
    `\`${name}\` cannot take ${typeSql(types[0])}.`,
  );
}

function itemType(call: CallSite, type = call.types[0]): DataType {
  if (isCollated(type)) throw notImplemented(`\`${call.name}\` of collated text`);
  if (isNumeric(type) || isDatetime(type) || type.kind === 'string' || type.kind === 'boolean')
    return type;
  throw unsuitable(call);
}

function storedItemType(call: CallSite): DataType {
  const [state] = call.types;
  const types = state.kind === 'struct' ? state.fields.map(({ type }) => type) : [];
  if (
    types
      .toSpliced(2, 1)
      .map(({ kind }) => kind)
      .join() !== 'binary,int,string'
  )
    throw unsuitable(call);
  return itemType(call, types[2]);
}

function topType(item: DataType): DataType {
  return arrayType(
    structType([
      { name: 'item', type: item, nullable: true },
      { name: 'count', type: BIGINT, nullable: false },
    ]),
    false,
  );
}

function storedType(item: DataType): DataType {
  const types = {
    sketch: BINARY,
    maxItemsTracked: INT,
    itemDataType: item,
    itemDataTypeDDL: STRING,
  };
  return structType(
    Object.entries(types).map(([name, type]) => ({
      name,
      type,
      nullable: name === 'itemDataType',
    })),
  );
}

function stored(sketch: Frequent, tracked: number, type: DataType): Stored {
  return [
    library.module.writeFrequent(sketch, type),
    tracked,
    null,
    `item ${typeSql(type)} NOT NULL`,
  ];
}

function counting(tracked: number, result: (sketch: Frequent) => Value): Accumulator {
  const { addItem, emptyFrequent, mergeFrequent } = library.module;
  return accumulatorOf<Frequent>({
    empty: () => emptyFrequent(tracked),
    add: (sketch, item: Value) => addItem(sketch, item),
    merge: mergeFrequent,
    result,
  });
}

export const topKFunctions = [
  aggregate({
    names: ['approx_top_k'],
    library,
    parameters: [ITEM, K, TRACKED],
    returns: (call) => topType(itemType(call)),
    nullable: false,
    acceptsNulls: true,
    doc: 'The `k` most frequent values with their counts, which are exact up to `maxItemsTracked` distinct values.',
    examples: [[`SELECT approx_top_k(x, 1) FROM ${ITEMS}`, TOP]],
    bind(call) {
      const k = sizeAt(call, 1);
      return counting(sizeAt(call, 2, k), (sketch) => library.module.mostFrequent(sketch, k));
    },
  }),
  aggregate({
    names: ['approx_top_k_accumulate'],
    library,
    parameters: [ITEM, TRACKED],
    returns: (call) => storedType(itemType(call)),
    nullable: false,
    acceptsNulls: true,
    doc: 'A sketch of the most frequent values, to combine or to estimate from.',
    examples: [[`SELECT approx_top_k_accumulate(x, 10).maxItemsTracked FROM ${ITEMS}`, '10']],
    bind(call) {
      const tracked = sizeAt(call, 1);
      return counting(tracked, (sketch) => stored(sketch, tracked, call.types[0]));
    },
  }),
  aggregate({
    names: ['approx_top_k_combine'],
    library,
    parameters: [STATE, size('maxItemsTracked', UNSET)],
    returns: (call) => storedType(storedItemType(call)),
    nullable: false,
    doc: 'Sketches of the most frequent values, merged into one.',
    examples: [
      [
        `SELECT approx_top_k_estimate(approx_top_k_combine(s), 1) FROM (SELECT approx_top_k_accumulate(x) s FROM ${ITEMS} GROUP BY x)`,
        TOP,
      ],
    ],
    bind(call) {
      const { emptyFrequent, mergeFrequent, readFrequent } = library.module;
      const type = storedItemType(call);
      const given = call.constant(1) === UNSET ? undefined : sizeAt(call, 1);
      type State = { sketch?: Frequent; tracked?: number };
      const add = (state: State, sketch: Frequent, tracked: number): void => {
        state.tracked ??= given ?? tracked;
        if (given === undefined && tracked !== state.tracked) {
          throw new SparkError(
            'APPROX_TOP_K_SKETCH_SIZE_NOT_MATCH',
            'The sketches differ in size. Give the size of the result.',
          );
        }
        mergeFrequent((state.sketch ??= emptyFrequent(state.tracked)), sketch);
      };
      return accumulatorOf<State>({
        empty: () => ({}),
        add(state, [bytes, tracked, , definition]: Stored) {
          if (definition !== `item ${typeSql(type)} NOT NULL`) {
            throw new SparkError(
              'APPROX_TOP_K_SKETCH_TYPE_NOT_MATCH',
              'The sketches are of different types.',
            );
          }
          add(state, readFrequent(bytes, type), tracked);
        },
        merge: (state, { sketch, tracked = UNSET }) => sketch && add(state, sketch, tracked),
        result: ({ sketch, tracked = given ?? UNSET }) =>
          stored(sketch ?? emptyFrequent(1), tracked, type),
      });
    },
  }),
  scalar({
    names: ['approx_top_k_estimate'],
    library,
    parameters: [STATE, K],
    returns: (call) => topType(storedItemType(call)),
    doc: 'The `k` most frequent values of a sketch, with their counts.',
    examples: [[`SELECT approx_top_k_estimate(approx_top_k_accumulate(x), 1) FROM ${ITEMS}`, TOP]],
    bind(call) {
      const [type, k] = [storedItemType(call), sizeAt(call, 1)];
      return ([bytes, tracked]: Stored) => {
        if (tracked < k)
          throw new SparkError(
            'APPROX_TOP_K_MAX_ITEMS_TRACKED_LESS_THAN_K',
            `The sketch tracks fewer than ${k} values.`,
          );
        return library.module.mostFrequent(library.module.readFrequent(bytes, type), k);
      };
    },
  }),
];
