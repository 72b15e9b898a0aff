import { type Batch, positionsOf, selectColumns, selectRows } from '../../../vector/batch.js';
import { sizeOfBatch } from '../../../vector/size.js';
import type { NumberVector } from '../../../vector/vector.js';
import { KeyIndex } from '../keys/key-index.js';
import type { GroupLimitOperator } from '../../plan.js';
import type { RunningOperator } from '../running.js';
import { Scratch } from '../scratch.js';

/** Past this many remembered keys, there are so many groups that few rows would be dropped. */
const MOST_KEYS = 2 ** 20;
/** It cannot spill, so it keeps no more than this of the groups' own keys. */
const MOST_GROUP_BYTES = 2 ** 25;

/** It may let any row through, so it judges only keys that are plain numbers and not NULL. */
export function startGroupLimit({
  partitionBy,
  partitionTypes,
  key,
  count,
}: GroupLimitOperator): RunningOperator {
  const groups = new KeyIndex(partitionTypes);
  const scratch = new Scratch();
  /** For each group, its `count` best keys so far, from the worst on. */
  let best = new Float64Array(0);
  let groupBytes = 0;

  function filter(batch: Batch): Batch {
    const vector = batch.columns[key.position];
    if (vector.form !== 'numbers' || groups.size * count > MOST_KEYS) return batch;
    const keys = selectColumns(batch, partitionBy);
    const [keyBytes, known] = [sizeOfBatch(keys), groups.size];
    if (groupBytes + keyBytes > MOST_GROUP_BYTES) return batch;
    const ids = groups.insert(keys);
    groupBytes += (keyBytes * (groups.size - known)) / batch.rowCount;
    if (groups.size * count > best.length) {
      const larger = new Float64Array(2 * groups.size * count).fill(Infinity);
      larger.set(best);
      best = larger;
    }
    const kept = scratch.ofLength(batch.rowCount);
    const sign = key.ascending ? 1 : -1;
    const keptCount = selectContenders(vector, sign, positionsOf(batch), ids, best, count, kept);
    return selectRows(batch, kept.subarray(0, keptCount));
  }
  return { process: (batch) => [filter(batch)] };
}

function selectContenders(
  { values, validity }: NumberVector,
  sign: number,
  rows: Int32Array,
  groups: Int32Array,
  best: Float64Array,
  count: number,
  kept: Int32Array,
): number {
  let keptCount = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const value = validity === null || validity[row] !== 0 ? sign * values[row] : NaN;
    let at = groups[index] * count;
    if (value > best[at]) continue;
    kept[keptCount++] = row;
    if (!(value < best[at])) continue;
    for (const last = at + count - 1; at < last && best[at + 1] > value; at++)
      best[at] = best[at + 1];
    best[at] = value;
  }
  return keptCount;
}
