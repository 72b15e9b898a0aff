import { type Batch, selectColumns } from './batch.js';
import { sliceBatch } from './reshape.js';

/**
 * Replaces each batch's last `argumentCount` columns with the one column that `compute` makes of
 * them. It may read ahead and cut its results differently, but gives a value for each row, in order.
 */
export async function* withComputedColumn(
  batches: AsyncIterable<Batch>,
  argumentCount: number,
  compute: (operands: AsyncIterable<Batch>) => AsyncIterable<Batch>,
): AsyncGenerator<Batch> {
  const waiting: Batch[] = [];
  async function* operands(): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      if (batch.rowCount === 0) continue;
      const positions = batch.columns.map((_, position) => position);
      const kept = positions.length - argumentCount;
      waiting.push(selectColumns(batch, positions.slice(0, kept)));
      yield selectColumns(batch, positions.slice(kept));
    }
  }
  for await (const results of compute(operands())) {
    for (let start = 0; start < results.rowCount;) {
      const [first] = waiting;
      const rowCount = Math.min(first.rowCount, results.rowCount - start);
      if (rowCount === first.rowCount) waiting.shift();
      else waiting[0] = sliceBatch(first, rowCount, first.rowCount);
      const parts = [
        sliceBatch(first, 0, rowCount),
        sliceBatch(results, start, (start += rowCount)),
      ];
      yield { columns: parts.flatMap(({ columns }) => columns), rowCount };
    }
  }
}
