/** UPDATE, DELETE, MERGE and TRUNCATE. */
import { analyzeWith, completedPlan } from '../../../analyzer/analyze.js';
import { planMerge } from '../../../analyzer/writes/delta/merge.js';
import { planDelete, planUpdate } from '../../../analyzer/writes/delta/row-changes.js';
import { targetOf, withOtherReads } from '../../../analyzer/writes/delta/target.js';
import { nameText } from '../../../catalog/names.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Relation } from '../../../syntax/relation.js';
import type { RowChange } from '../../../syntax/row-change.js';
import type { Truncate } from '../../../syntax/statement.js';
import { BIGINT } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { output } from '../output.js';
import { findChangeable } from './route.js';
import { openWritable, type PlannedWrite, runWrite } from './subject.js';

export async function planRowChange(command: RowChange, run: StatementRun): Promise<PlannedWrite> {
  const found = findChangeable(command.table, run.environment);
  if (!found) throw notChangeable(command, run);
  const { table, entry } = await openWritable(found, run, command.options);
  const written = run.environment.findRelation(command.table)?.name ?? command.table;
  const qualifier = command.alias === undefined ? written : [command.alias];
  const syntax = { ...command, options: undefined };
  const plan = await analyzeWith(syntax, run.environment, (context) => {
    const target = targetOf(table, qualifier);
    const { input, write } =
      command.kind === 'merge'
        ? planMerge(command, target, context)
        : command.kind === 'update'
          ? planUpdate(command, target, context)
          : planDelete(command, target, context);
    const completed = completedPlan(input, context);
    return {
      input: completed,
      write: { ...write, reads: withOtherReads(write.reads, completed, table) },
    };
  });
  return { ...plan, entry };
}

export async function changeRows(command: RowChange, run: StatementRun): Promise<Relation> {
  const counts = await runWrite(await planRowChange(command, run), run);
  const [updated, deleted] = [
    counts.update + counts.updateUnmatched,
    counts.delete + counts.deleteUnmatched,
  ];
  const figures = {
    num_affected_rows: updated + deleted + counts.insert,
    ...(command.kind === 'merge' && {
      num_updated_rows: updated,
      num_deleted_rows: deleted,
      num_inserted_rows: counts.insert,
    }),
  };
  return output(
    Object.keys(figures).map((name) => [name, BIGINT]),
    [Object.values(figures)],
    { nullable: true },
  );
}

export async function truncate({ name, partition }: Truncate, run: StatementRun): Promise<void> {
  if (partition.length > 0) {
    const message = 'A Delta table is truncated as a whole. For some partitions, use DELETE.';
    throw new SparkError('DELTA_TRUNCATE_TABLE_PARTITION_NOT_SUPPORTED', message);
  }
  const planned = await planRowChange({ kind: 'delete', table: name }, run);
  await runWrite({ ...planned, write: { ...planned.write, operation: { name: 'TRUNCATE' } } }, run);
}

function notChangeable({ kind, table }: RowChange, { environment }: StatementRun): SparkError {
  const entry = environment.requireRelation(table);
  const verb = kind.toUpperCase();
  if (entry.kind === 'view') {
    return new SparkError(
      'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      `${nameText(table)} is a view, and ${verb} needs a table.`,
    );
  }
  if (/^(jdbc|iceberg)$/i.test(entry.format))
    return notImplemented(`${verb} for a table USING ${entry.format}`);
  const message = `${nameText(entry.name)} is a table of files, and does not support ${verb}. Create it USING delta, or use CONVERT TO DELTA.`;
  return new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
}
