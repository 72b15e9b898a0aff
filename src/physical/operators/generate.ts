import { located } from '../../errors/spark-error.js';
import { declarationOf, type Invocable } from '../../functions/bind.js';
import { boundCallOf } from '../../functions/call-site.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { readerOf } from '../../vector/access.js';
import { type Batch, positionsOf, selectColumns } from '../../vector/batch.js';
import { batchOf } from '../../vector/build.js';
import { takeRows } from '../../vector/reshape.js';
import type { GenerateOperator } from '../plan.js';
import type { RunningOperator } from '../running.js';

type Row = readonly Value[];

export function startGenerate(operator: GenerateOperator, settings: Settings): RunningOperator {
  const { generator, kept } = operator;
  const declaration = declarationOf(generator, 'generator');
  const body = declaration.bind(boundCallOf(generator)) as Invocable<Iterable<Row>>;
  const types = (generator.type as StructType).fields.map(({ type }) => type);
  const padding = operator.outer || declaration.outer ? types.map(() => null) : undefined;
  const batchSize = setting(settings, 'kindling.batchSize');

  function* process(batch: Batch): Generator<Batch> {
    const readers = operator.arguments.map((at) => readerOf(batch.columns[at], batch.rowCount));
    const origins: number[] = [];
    const rows: Row[] = [];
    const flush = (): Batch => {
      const { columns, rowCount } = takeRows(
        selectColumns(batch, kept),
        Int32Array.from(origins.splice(0)),
      );
      return { columns: [...columns, ...batchOf(types, rows.splice(0)).columns], rowCount };
    };
    for (const origin of positionsOf(batch)) {
      let yielded = false;
      for (const row of located(generator.span, () =>
        body(...readers.map((read) => read(origin))),
      )) {
        yielded = true;
        origins.push(origin);
        if (rows.push(row) >= batchSize) yield flush();
      }
      if (padding && !yielded) {
        origins.push(origin);
        rows.push(padding);
      }
    }
    yield flush();
  }
  return { process };
}
