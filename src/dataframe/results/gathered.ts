import { SparkError } from '../../errors/spark-error.js';
import { checkHeap } from '../../platform/heap.js';

/** V8 ends the process when an array grows much past this. */
const MOST_ITEMS = 100_000_000;
const ITEMS_BETWEEN_CHECKS = 2 ** 8;
/** An array grows by moving to one that is half as large again. */
const GROWTH_BYTES_PER_ITEM = 12;
const ADVICE = 'Stream the result with `for await`';

/** Adds to the result of an action, for as long as JavaScript can hold it. */
export function appendTo<Item>(gathered: Item[], items: Iterable<Item>): void {
  for (const item of items) {
    const count = gathered.push(item);
    if (count % ITEMS_BETWEEN_CHECKS !== 0) continue;
    checkHeap(GROWTH_BYTES_PER_ITEM * count, ADVICE);
    if (count <= MOST_ITEMS) continue;
    const message = `The result has more than ${MOST_ITEMS} rows. ${ADVICE}.`;
    throw new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
  }
}
