/** The rows that commands give back. */
import { tableOfBatches } from '../../catalog/memory-table.js';
import type { Relation } from '../../syntax/relation.js';
import { type DataType, STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { batchesOf } from '../../vector/build.js';

type Rows = readonly (readonly Value[])[];

const shellForms = new WeakMap<Relation, Relation>();
const plans = new WeakSet<Relation>();

/** A column that is only named is a STRING. */
export function output(
  columns: readonly (string | readonly [string, DataType])[],
  rows: Rows,
  { nullable = false } = {},
): Relation {
  const fields = columns
    .map((column) => (typeof column === 'string' ? ([column, STRING] as const) : column))
    .map(([name, type]) => ({ name, type, nullable }));
  const types = fields.map(({ type }) => type);
  const table = tableOfBatches('output', structType(fields), batchesOf(types, rows));
  return { kind: 'local', table };
}

/** No columns and no rows. */
export function noOutput(): Relation {
  return output([], []);
}

/** What DESCRIBE gives for columns. A missing comment is NULL, which the shell leaves blank. */
export function columnsOutput(rows: Rows): Relation {
  const names = ['col_name', 'data_type', 'comment'];
  const relation = output(names, rows, { nullable: true });
  const blanked = rows.map((row) => row.map((cell) => cell ?? ''));
  shellForms.set(relation, output(names, blanked));
  return relation;
}

/** A statement's result as the `spark-sql` shell prints it. */
export function asInShell(result: Relation): Relation {
  return shellForms.get(result) ?? result;
}

export function planOutput(text: string): Relation {
  const relation = output(['plan'], [[text]], { nullable: true });
  plans.add(relation);
  return relation;
}

/** Whether a statement's result is the text of a plan, and not rows of data. */
export function isPlanOutput(result: Relation): boolean {
  return plans.has(result);
}
