import type { GeneratorFunction } from '../../../functions/declaration.js';
import { INT } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf, selectColumns } from '../../../vector/batch.js';
import { flatten, takeOrNull, takeRows } from '../../../vector/reshape.js';
import { type ListVector, numberVector, type Vector } from '../../../vector/vector.js';
import type { GenerateOperator } from '../../plan.js';
import type { RunningOperator } from '../running.js';

type ColumnsOfItems = NonNullable<GeneratorFunction['columnsOfItems']>;

/** `explode` and its kin: a row for each item of an array or a map, picked from the children. */
export class Unnester implements RunningOperator {
  constructor(
    private readonly operator: GenerateOperator,
    private readonly columnsOfItems: ColumnsOfItems,
    private readonly isOuter: boolean,
    private readonly batchSize: number,
  ) {}

  *process(batch: Batch): Generator<Batch> {
    const list = flatten(batch.columns[this.operator.arguments[0]]) as ListVector;
    const kept = selectColumns(batch, this.operator.kept);
    const rows = positionsOf(batch);
    for (const cursor = { index: 0, taken: 0 }; cursor.index < rows.length;) {
      const { origins, items } = this.#next(list, rows, cursor);
      if (items.length === 0) return;
      const generated = this.columnsOfItems(
        list.children.map((child) => takeOrNull(child, items)),
        () => positionsInLists(list, origins, items),
      );
      yield { columns: [...takeRows(kept, origins).columns, ...generated], rowCount: items.length };
    }
  }

  /** A batch's worth of items, with -1 for the padding of an empty list. It can stop inside a row. */
  #next(
    { starts, ends, children }: ListVector,
    rows: Int32Array,
    cursor: { index: number; taken: number },
  ) {
    const room = Math.min(this.batchSize, rows.length * (children[0].length + 1));
    const [origins, items] = [newInt32Array(room), newInt32Array(room)];
    let { index, taken } = cursor;
    let count = 0;
    for (; index < rows.length && count < room; index++, taken = 0) {
      const row = rows[index];
      const [start, end] = [starts[row], ends[row]];
      if (start === end && this.isOuter) {
        origins[count] = row;
        items[count++] = -1;
      }
      for (; start + taken < end && count < room; taken++) {
        origins[count] = row;
        items[count++] = start + taken;
      }
      if (start + taken < end) break;
    }
    cursor.index = index;
    cursor.taken = taken;
    return { origins: origins.subarray(0, count), items: items.subarray(0, count) };
  }
}

function positionsInLists({ starts }: ListVector, origins: Int32Array, items: Int32Array): Vector {
  const positions = items.map((item, at) => (item < 0 ? 0 : item - starts[origins[at]]));
  const validity = items.includes(-1) ? Uint8Array.from(items, (item) => +(item >= 0)) : null;
  return numberVector(INT, positions, validity);
}
