import { sliceBatch } from '../../../vector/reshape.js';
import type { LimitOperator } from '../../plan.js';
import type { RunningOperator } from '../running.js';

export function startLimit({ count, offset }: LimitOperator): RunningOperator {
  let seen = 0;
  return {
    get exhausted() {
      return count === 0 || seen >= offset + count;
    },
    process(batch) {
      const start = Math.max(0, offset - seen);
      const end = Math.min(batch.rowCount, offset + count - seen);
      seen += batch.rowCount;
      return start < end ? [sliceBatch(batch, start, end)] : [];
    },
  };
}
