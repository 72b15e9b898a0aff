import { type Batch, positionsOf, selectRows } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { NumberArray, Vector } from '../../../vector/vector.js';
import { Backoff } from '../backoff.js';
import type { Position } from '../../plan.js';
import type { RunningOperator } from '../running.js';
import { Scratch } from '../scratch.js';
import { bitmapOf, type KeyBitmap, selectMembers } from './key-bitmap.js';
import { selectMembersFast } from './select-members.js';

/** A filter that keeps more than this share of a batch rests, for longer each time. */
const USEFUL_SHARE = 0.7;

const bitmaps = new WeakMap<NumberArray, KeyBitmap>();

/** It may let any row through, so it does nothing for keys that are not plain numbers. */
export class RunningKeyFilter implements RunningOperator {
  readonly onlyDropsRows = true;
  readonly exhausted: boolean;
  readonly #keys: NumberArray | undefined;
  readonly #backoff = new Backoff();
  readonly #kept = new Scratch();

  constructor(
    private readonly key: Position,
    buildKeys: Vector,
  ) {
    const keys = flatten(buildKeys);
    this.#keys = keys.form === 'numbers' ? keys.values : undefined;
    this.exhausted = keys.length === 0;
  }

  process(batch: Batch): Batch[] {
    if (!this.#backoff.isDue()) return [batch];
    const kept = this.select(batch);
    this.#backoff.record(kept.rowCount <= USEFUL_SHARE * batch.rowCount);
    return [kept.rowCount < batch.rowCount ? kept : batch];
  }

  /** Never rests. */
  select(batch: Batch): Batch {
    const keys = this.#keys;
    const vector = batch.columns[this.key];
    if (!keys || vector.form !== 'numbers') return batch;
    let bitmap = bitmaps.get(keys);
    if (!bitmap) bitmaps.set(keys, (bitmap = bitmapOf(keys)));
    const kept = this.#kept.ofLength(batch.rowCount);
    const count =
      selectMembersFast(bitmap, vector.values, batch.selection, kept) ??
      selectMembers(bitmap, vector.values, positionsOf(batch), kept);
    return selectRows(batch, kept.subarray(0, count));
  }
}
