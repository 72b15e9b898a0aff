import { newColumn } from '../../../logical/build.js';
import type { Column } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { type DataType, INT } from '../../../types/data-type.js';
import { type Batch, BATCH_SIZE, selectRows } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { applySelection, flatten, splitBatch, takeInt32 } from '../../../vector/reshape.js';
import { sizeOfBatch } from '../../../vector/size.js';
import { numberVector, type NumberVector, type Vector } from '../../../vector/vector.js';
import { type Accumulation, createAccumulation, type Feed } from '../kernels/accumulation.js';
import { createProjection, type Projection } from '../kernels/projection.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import { firstAppearances, KeyIndex } from '../keys/key-index.js';
import { PAUSE, type Pausable } from '../running.js';
import { storedKey } from './stored-key.js';

/** Feeds an aggregate only the rows whose arguments are new to their group. */
export class DistinctFeed {
  /** The bytes that it holds. */
  size = 0;
  readonly #types: readonly DataType[];
  readonly #select: Selection | undefined;
  readonly #project: Projection;
  readonly #accumulate: Accumulation;
  readonly #seen: KeyIndex;
  /** Each group id with each of its distinct arguments, in order of first appearance. */
  readonly #pairs: Batch[] = [];

  constructor(feed: Feed, columns: readonly Column[], settings: Settings) {
    const group = newColumn('group', INT, false);
    const input = [...columns, group];
    const operands = feed.arguments.map(({ type, nullable }) =>
      newColumn('argument', type, nullable),
    );
    this.#types = [INT, ...operands.map(({ type }) => type)];
    this.#select = feed.filter && createSelection(feed.filter, input, settings);
    this.#project = createProjection([group, ...feed.arguments], input, settings);
    this.#seen = new KeyIndex(this.#types);
    this.#accumulate = createAccumulation(
      [{ ...feed, arguments: operands, filter: undefined }],
      [group, ...operands],
      settings,
    );
  }

  add(batch: Batch, groups: Int32Array): void {
    const { columns, rowCount } = applySelection(batch);
    const tagged = { columns: [...columns, idVector(groups)], rowCount };
    const selected = this.#select?.(tagged) ?? tagged;
    if (selected.rowCount === 0) return;
    for (const pairs of this.#project(selected)) this.#addPairs(applySelection(pairs));
  }

  pairs(): Batch {
    return concatenateBatches(this.#types, this.#pairs);
  }

  /** Adds the pairs of another table, whose group `g` is `groups[g]` here. */
  *absorb(pairs: Batch, groups: Int32Array): Pausable {
    for (const { columns, rowCount } of splitBatch(pairs, BATCH_SIZE)) {
      const own = idVector(takeInt32(groups, idsOf(columns[0])));
      this.#addPairs({ columns: columns.with(0, own), rowCount });
      yield PAUSE;
    }
  }

  #addPairs(pairs: Batch): void {
    const before = this.#seen.size;
    const rows = firstAppearances(pairs, this.#seen.insert(pairs), before, this.#seen.size);
    if (rows.length === 0) return;
    const columns = applySelection(selectRows(pairs, rows)).columns.map(storedKey);
    const fresh = { columns, rowCount: rows.length };
    this.#pairs.push(fresh);
    this.size += KeyIndex.bytesFor(sizeOfBatch(fresh), rows.length);
    this.#accumulate(fresh, idsOf(columns[0]));
  }
}

function idVector(values: Int32Array): Vector {
  return numberVector(INT, values, null);
}

function idsOf(vector: Vector): Int32Array {
  return (flatten(vector) as NumberVector).values as Int32Array;
}
