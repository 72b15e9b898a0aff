import { located } from '../../../errors/spark-error.js';
import { calledDeclaration, type Invocable } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import { setting, type Settings } from '../../../settings/settings.js';
import type { StructType } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { readerOf } from '../../../vector/access.js';
import { type Batch, BATCH_BYTES, positionsOf, selectColumns } from '../../../vector/batch.js';
import { batchOf } from '../../../vector/build.js';
import { takeRows } from '../../../vector/reshape.js';
import { type Sizer, sizerFor } from '../../../vector/size.js';
import type { GenerateOperator } from '../../plan.js';
import type { RunningOperator } from '../running.js';
import { Unnester } from './unnest.js';

type Row = readonly Value[];

export function startGenerate(operator: GenerateOperator, settings: Settings): RunningOperator {
  const { generator, kept } = operator;
  const declaration = calledDeclaration(generator, 'generator');
  const isOuter = operator.outer || (declaration.outer ?? false);
  const batchSize = setting(settings, 'kindling.batchSize');
  const { columnsOfItems } = declaration;
  if (columnsOfItems) return new Unnester(operator, columnsOfItems, isOuter, batchSize);

  const body = declaration.bind(boundCallOf(generator)) as Invocable<Iterable<Row>>;
  const types = (generator.type as StructType).fields.map(({ type }) => type);
  const noRows = isOuter ? [types.map(() => null)] : [];
  const sizer = sizerFor(generator.type);

  function* process(batch: Batch): Generator<Batch> {
    const readers = operator.arguments.map((at) => readerOf(batch.columns[at], batch.rowCount));
    const rowsAt = (row: number) =>
      located(generator.span, () => body(...readers.map((read) => read(row))));
    const cursor = new ItemCursor(positionsOf(batch), rowsAt, noRows, sizer);
    for (;;) {
      const { items, origins } = cursor.next(batchSize);
      if (items.length === 0) return;
      const { columns, rowCount } = takeRows(selectColumns(batch, kept), new Int32Array(origins));
      yield { columns: [...columns, ...batchOf(types, items as Row[]).columns], rowCount };
    }
  }
  return { process };
}

/** Goes through the items of a batch's rows. It can stop inside a row, which may have millions. */
class ItemCursor {
  #nextRow = 0;
  #items: readonly Value[] = [];
  #nextItem = 0;

  constructor(
    private readonly rows: Int32Array,
    private readonly itemsAt: (row: number) => Iterable<Value>,
    private readonly otherwise: readonly Value[],
    private readonly sizer: Sizer | undefined,
  ) {}

  /** A batch's worth of items, and the position of the row that each came from. */
  next(most: number): { items: Value[]; origins: number[] } {
    const { rows, sizer } = this;
    const items: Value[] = [];
    const origins: number[] = [];
    for (let bytes = 0; items.length < most && bytes < BATCH_BYTES;) {
      if (this.#nextItem < this.#items.length) {
        const item = this.#items[this.#nextItem++];
        items.push(item);
        origins.push(rows[this.#nextRow - 1]);
        if (sizer) bytes += sizer(item);
      } else if (this.#nextRow < rows.length) {
        this.#open(rows[this.#nextRow++]);
      } else {
        break;
      }
    }
    return { items, origins };
  }

  #open(row: number): void {
    const given = this.itemsAt(row);
    const items: readonly Value[] = Array.isArray(given) ? given : [...given];
    this.#items = items.length > 0 ? items : this.otherwise;
    this.#nextItem = 0;
  }
}
