import { defaultValue } from '../../analyzer/writes/defaults.js';
import { analyzeAlone, holdsSubquery } from '../../analyzer/writes/evaluate.js';
import { SparkError } from '../../errors/spark-error.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import { expressionsOf } from '../../logical/plan-tree.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';

export async function checkDefault(column: ColumnDefinition, run: StatementRun): Promise<void> {
  const term = column.default;
  if (!term) return;
  const invalid = (fault: string, reason: string, cause?: unknown): SparkError => {
    const message = `The default of \`${column.name}\` ${reason}.`;
    return new SparkError(`INVALID_DEFAULT_VALUE.${fault}`, message, { span: term.span, cause });
  };
  if (holdsSubquery(term)) {
    throw invalid('SUBQUERY_EXPRESSION', 'cannot hold a subquery');
  }
  const alone = run.next();
  const plan = await analyzeAlone(term, alone).catch((cause: unknown) => {
    throw invalid('UNRESOLVED_EXPRESSION', 'must be a valid expression of constants', cause);
  });
  const { functions, variables } = alone.environment.origin.references;
  if (functions.length + variables.length > 0) {
    throw invalid('UNRESOLVED_EXPRESSION', "can use neither variables nor users' functions");
  }
  await defaultValue(column, run).catch((cause: unknown) => {
    throw invalid('DATA_TYPE', "does not fit the column's type", cause);
  });
  if (!expressionsOf(plan).every(isDeterministic)) throw invalid('NOT_CONSTANT', 'is not constant');
}
