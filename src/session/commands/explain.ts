import { SparkError } from '../../errors/spark-error.js';
import { describeSyntax } from '../../logical/explain.js';
import type { Relation } from '../../syntax/relation.js';
import type { Explain } from '../../syntax/statement.js';
import { explainQuery, section } from '../explain.js';
import type { StatementRun } from '../statement-run.js';
import { planOutput } from './output.js';

const OUR_FAULTS = ['INTERNAL_ERROR', 'NOT_IMPLEMENTED'];

export async function explain(command: Explain, run: StatementRun): Promise<Relation> {
  return planOutput(await describe(command, run));
}

/** As in Spark, a query that cannot be planned gives the error as its text. */
async function describe({ statement, mode }: Explain, run: StatementRun): Promise<string> {
  const sections =
    statement.kind === 'query' ? [] : [section('Command', describeSyntax(statement))];
  try {
    if ('query' in statement && statement.query) {
      sections.push(await explainQuery(statement.query, mode, run));
    }
    return sections.join('\n');
  } catch (error) {
    if (!(error instanceof SparkError) || OUR_FAULTS.includes(error.condition)) throw error;
    return `Error occurred during query planning: \n${error.message}`;
  }
}
