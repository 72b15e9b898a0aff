/** The rows that commands give back. */
import type { LocalRelation, Relation } from '../../syntax/relation.js';
import { snapshotOfBatches } from '../../tables/memory/rows.js';
import { type DataType, STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import { batchesOf } from '../../vector/build.js';

type Rows = readonly (readonly Value[])[];

/** Says what the rows are, where the shell prints that in a way of its own. */
interface CommandOutput extends LocalRelation {
  readonly shows: 'columns' | 'plan';
}

const DESCRIBE_COLUMNS = ['col_name', 'data_type', 'comment'];

/** A column that is only named is a STRING. */
export function output(
  columns: readonly (string | readonly [string, DataType])[],
  rows: Rows,
  { nullable = false } = {},
): LocalRelation {
  const fields = columns
    .map((column) => (typeof column === 'string' ? ([column, STRING] as const) : column))
    .map(([name, type]) => ({ name, type, nullable }));
  const types = fields.map(({ type }) => type);
  const table = snapshotOfBatches('output', structType(fields), batchesOf(types, rows));
  return { kind: 'local', table };
}

/** No columns and no rows. */
export function noOutput(): Relation {
  return output([], []);
}

/** What DESCRIBE gives for columns. */
export function columnsOutput(rows: Rows): CommandOutput {
  return { ...output(DESCRIBE_COLUMNS, rows, { nullable: true }), shows: 'columns' };
}

export function planOutput(text: string): CommandOutput {
  return { ...output(['plan'], [[text]], { nullable: true }), shows: 'plan' };
}

/** A statement's result as the `spark-sql` shell prints it: a missing comment is blank. */
export function asInShell(result: Relation): Relation {
  if (!isOutputOf('columns', result) || result.table.storage.kind !== 'memory') return result;
  const rows = result.table.storage.batches.flatMap((batch) => rowsOf(batch));
  return output(
    DESCRIBE_COLUMNS,
    rows.map((row) => row.map((cell) => cell ?? '')),
  );
}

/** Such rows come after their command has run, so it is too late for a signal to fail them. */
export function isCommandOutput(result: unknown): boolean {
  return (result as Relation | undefined)?.kind === 'local';
}

/** Whether a statement's result is the text of a plan, and not rows of data. */
export function isPlanOutput(result: Relation): boolean {
  return isOutputOf('plan', result);
}

function isOutputOf(shown: CommandOutput['shows'], result: Relation): result is CommandOutput {
  return 'shows' in result && result.shows === shown;
}
