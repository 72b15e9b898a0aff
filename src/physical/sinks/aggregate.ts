import { located } from '../../errors/spark-error.js';
import { hasSignedZeros, withoutNegativeZeros } from '../../functions/aggregate/negative-zero.js';
import { newColumn } from '../../plan/build.js';
import type { AggregateCall, Column } from '../../plan/expression.js';
import type { Settings } from '../../settings/settings.js';
import { INT } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Batch, BATCH_SIZE, selectColumns, selectRows } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import {
  applySelection,
  decodeDictionary,
  flatten,
  splitBatch,
  take,
  takeInt32,
} from '../../vector/reshape.js';
import type { Vector } from '../../vector/vector.js';
import {
  type Accumulation,
  createAccumulation,
  createFeed,
  type Feed,
} from '../kernels/accumulation.js';
import { createProjection } from '../kernels/projection.js';
import { createSelection } from '../kernels/selection.js';
import { hasSmallDictionary } from '../kernels/shape.js';
import { firstAppearances, KeyIndex } from '../keys/key-index.js';
import type { AggregateSink } from '../plan.js';
import type { RunningSink } from '../running.js';
import { Scratch } from '../scratch.js';

/** Hash aggregation: keys become dense group ids, which index the accumulators' arrays. */
export function startAggregate(
  { keys, aggregates }: AggregateSink,
  columns: readonly Column[],
  settings: Settings,
): RunningSink {
  const keyTypes = keys.map((position) => columns[position].type);
  const index = new KeyIndex(keyTypes);
  const groupKeys: Batch[] = keys.length === 0 ? [{ columns: [], rowCount: 1 }] : [];
  const zeros = new Scratch();

  const feeds = aggregates.map(createFeed);
  const plain = feeds.filter((_, at) => !aggregates[at].distinct);
  const accumulations = [
    ...(plain.length > 0 ? [createAccumulation(plain, columns, settings)] : []),
    ...feeds
      .filter((feed) => !plain.includes(feed))
      .map((feed) => distinctAccumulation(feed, columns, settings)),
  ];

  let capacity = 0;
  function reserve(groupCount: number): void {
    if (groupCount <= capacity) return;
    capacity = Math.max(groupCount, 2 * capacity);
    for (const { accumulator } of feeds) accumulator.reserve(capacity);
  }
  reserve(1);

  function groupsOf(batch: Batch): Int32Array {
    if (keys.length === 0) return zeros.ofLength(batch.rowCount);
    const keyBatch = selectColumns(batch, keys);
    const before = index.size;
    const groups = index.insert(keyBatch);
    if (index.size > before) {
      const rows = firstAppearances(keyBatch, groups, before, index.size);
      groupKeys.push({
        columns: keyBatch.columns.map((key) => storedKey(take(key, rows))),
        rowCount: rows.length,
      });
      reserve(index.size);
    }
    return groups;
  }

  return {
    add(batch) {
      const groups = groupsOf(batch);
      for (const accumulate of accumulations) accumulate(batch, groups);
    },

    finish() {
      const allKeys = concatenateBatches(keyTypes, groupKeys);
      return [...splitBatch(allKeys, BATCH_SIZE)].map(({ columns: keyColumns, rowCount }, at) => {
        const results = feeds.map((feed, which) =>
          resultsOf(aggregates[which], feed, at * BATCH_SIZE, rowCount),
        );
        return { columns: [...keyColumns, ...results], rowCount };
      });
    },
  };
}

/** A key as it is kept: apart from the batch that it came in, and with -0.0 made 0.0. */
function storedKey(key: Vector): Vector {
  if (key.form === 'dictionary' && !hasSmallDictionary(key)) return decodeDictionary(key);
  return withPlainZeros(key);
}

function withPlainZeros(key: Vector): Vector {
  if (!hasSignedZeros(key.type)) return key;
  const flat = flatten(key);
  if (flat.form === 'objects') return { ...flat, values: flat.values.map(withoutNegativeZeros) };
  return flat.form === 'numbers'
    ? { ...flat, values: flat.values.map((value) => value + 0) }
    : flat;
}

function resultsOf(
  { type, span }: AggregateCall,
  { accumulator }: Feed,
  first: number,
  count: number,
): Vector {
  const values = new Array<Value>(count);
  located(span, () => {
    for (let index = 0; index < count; index++) values[index] = accumulator.result(first + index);
  });
  return vectorOf(type, values);
}

/** Feeds an aggregate only the rows whose arguments are new to their group. */
function distinctAccumulation(
  feed: Feed,
  columns: readonly Column[],
  settings: Settings,
): Accumulation {
  const group = newColumn('group', INT, false);
  const input = [...columns, group];
  const select = feed.filter && createSelection(feed.filter, input, settings);
  const project = createProjection([group, ...feed.arguments], input, settings);
  const operands = feed.arguments.map(({ type, nullable }) =>
    newColumn('argument', type, nullable),
  );
  const seen = new KeyIndex([INT, ...operands.map(({ type }) => type)]);
  const accumulate = createAccumulation(
    [{ ...feed, arguments: operands, filter: undefined }],
    [group, ...operands],
    settings,
  );

  return (batch, groups) => {
    const { rowCount: length } = batch;
    const ids: Vector = { form: 'numbers', type: INT, length, values: groups, validity: null };
    const tagged: Batch = { columns: [...applySelection(batch).columns, ids], rowCount: length };
    const selected = select ? select(tagged) : tagged;
    if (selected.rowCount === 0) return;
    const groupOfRow = selected.selection ? takeInt32(groups, selected.selection) : groups;
    const pairs = applySelection(project(selected));
    const before = seen.size;
    const rows = firstAppearances(pairs, seen.insert(pairs), before, seen.size);
    if (rows.length === 0) return;
    const plain = { ...pairs, columns: pairs.columns.map(withPlainZeros) };
    accumulate(selectRows(plain, rows), takeInt32(groupOfRow, rows));
  };
}
