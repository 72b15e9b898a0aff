import { located } from '../../../errors/spark-error.js';
import { declarationOf, type Invocable } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import { setting, type Settings } from '../../../settings/settings.js';
import type { StructType } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { readerOf } from '../../../vector/access.js';
import { type Batch, BATCH_SIZE, positionsOf, selectColumns } from '../../../vector/batch.js';
import { batchOf, vectorOf } from '../../../vector/build.js';
import { splitBatch, takeRows } from '../../../vector/reshape.js';
import type { GenerateOperator } from '../../plan.js';
import type { RunningOperator } from '../running.js';

type Row = readonly Value[];

export function startGenerate(operator: GenerateOperator, settings: Settings): RunningOperator {
  const { generator, kept } = operator;
  const declaration = declarationOf(generator, 'generator');
  const body = declaration.bind(boundCallOf(generator)) as Invocable<Iterable<Row>>;
  const types = (generator.type as StructType).fields.map(({ type }) => type);
  const padding = operator.outer || declaration.outer ? types.map(() => null) : undefined;
  const batchSize = setting(settings, 'kindling.batchSize');

  const givesElements = declaration.yieldsElements && generator.arguments[0].type.kind === 'array';
  const noRows = !padding ? [] : givesElements ? [null] : [padding];

  /** An item is a row; or with `givesElements`, the one value of a row. */
  function itemReader(batch: Batch): (row: number) => Iterable<Value> | null {
    const readers = operator.arguments.map((at) => readerOf(batch.columns[at], batch.rowCount));
    if (givesElements) return readers[0] as (row: number) => Row | null;
    return (row) => located(generator.span, () => body(...readers.map((read) => read(row))));
  }

  function* process(batch: Batch): Generator<Batch> {
    const itemsAt = itemReader(batch);
    const positions = positionsOf(batch);
    for (let next = 0; next < positions.length;) {
      const origins: number[] = [];
      const items: Value[] = [];
      for (; next < positions.length && items.length < batchSize; next++)
        gather(itemsAt(positions[next]), noRows, positions[next], items, origins);
      const { columns, rowCount } = takeRows(selectColumns(batch, kept), new Int32Array(origins));
      const generated = givesElements
        ? [vectorOf(types[0], items)]
        : batchOf(types, items as Row[]).columns;
      yield* splitBatch(
        { columns: [...columns, ...generated], rowCount },
        Math.max(batchSize, BATCH_SIZE),
      );
    }
  }
  return { process };
}

function gather(
  given: Iterable<Value> | null,
  otherwise: readonly Value[],
  origin: number,
  items: Value[],
  origins: number[],
): void {
  const before = items.length;
  if (Array.isArray(given))
    for (let at = 0; at < given.length; at++) items.push(given[at] as Value);
  else if (given) for (const item of given) items.push(item);
  if (items.length === before) for (const item of otherwise) items.push(item);
  while (origins.length < items.length) origins.push(origin);
}
