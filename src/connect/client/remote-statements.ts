/** What a remote session must know of a statement, whose text it sends as it is. */
import type { Parameters } from '../../catalog/entries.js';
import { GLOBAL_DATABASE } from '../../catalog/names.js';
import { columnsOutput, planOutput } from '../../session/commands/output.js';
import { SparkError } from '../../errors/spark-error.js';
import { computesNames, parseStatement } from '../../parser/parse.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Statement } from '../../syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { withVariables } from '../../settings/variables.js';
import { rowsOf } from '../../vector/access.js';

/** Nothing for a statement that only the cluster can read, or refuse. */
export function parsed(
  text: string,
  settings: Settings,
  parameters: Parameters,
): Statement | undefined {
  try {
    if (computesNames(text)) return undefined;
    return parseStatement(withVariables(text, settings), settings, { parameters });
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** The output of EXPLAIN and of DESCRIBE, marked as the engine's is for the shell. */
export function asOwnOutput(output: Relation, { kind }: Statement): Relation {
  if (output.kind !== 'local' || output.table.storage.kind !== 'memory') return output;
  const rows = output.table.storage.batches.flatMap((batch) => rowsOf(batch));
  if (kind === 'explain') return planOutput(rows[0][0] as string);
  const isOfColumns =
    kind.startsWith('describe') && output.table.schema.fields.at(0)?.name === 'col_name';
  return isOfColumns ? columnsOutput(rows) : output;
}

export function viewChangedBy(statement: Statement): QualifiedName | undefined {
  if (statement.kind === 'drop') return statement.object === 'view' ? statement.name : undefined;
  if (statement.kind !== 'createView' && statement.kind !== 'createFileView') return undefined;
  const { name, lifetime } = statement;
  if (lifetime === 'permanent') return undefined;
  return lifetime === 'globalTemporary' ? [GLOBAL_DATABASE, ...name] : name;
}
