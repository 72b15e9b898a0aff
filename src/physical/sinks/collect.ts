import type { Batch } from '../../vector/batch.js';
import { applySelection } from '../../vector/reshape.js';
import type { RunningSink } from '../running.js';

export function startCollect(): RunningSink {
  const batches: Batch[] = [];
  return {
    add: (batch) => void batches.push(applySelection(batch)),
    finish: () => batches,
  };
}
