import { analyzeInsert, analyzeInsertDirectory } from '../../analyzer/writes/insert.js';
import { isDelta } from '../../catalog/entries.js';
import { fullName } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { StatementPlan } from '../../logical/write.js';
import { setting } from '../../settings/settings.js';
import { describeSyntax } from '../../syntax/describe.js';
import type { Relation } from '../../syntax/relation.js';
import type { Explain, Statement } from '../../syntax/statement.js';
import { explainPlan, section } from '../explain.js';
import type { StatementRun } from '../statement-run.js';
import { analyzeNewTable } from './create-table.js';
import { deltaCommands, findChangeable } from './delta/route.js';
import { planOutput } from './output.js';

const OUR_FAULTS = ['INTERNAL_ERROR', 'NOT_IMPLEMENTED'];

export async function explain(command: Explain, run: StatementRun): Promise<Relation> {
  return planOutput(await describe(command, run));
}

/** As in Spark, a query that cannot be planned gives the error as its text. */
async function describe({ statement, mode }: Explain, run: StatementRun): Promise<string> {
  const sections =
    statement.kind === 'query' ? [] : [section('Command', describeSyntax(statement), run)];
  try {
    for (const part of statement.kind === 'multiInsert' ? statement.inserts : [statement]) {
      const query = 'query' in part && part.query;
      const write = await deltaWriteOf(part, run);
      if (write)
        sections.push(
          await explainPlan(query || { kind: 'oneRow' }, () => Promise.resolve(write), mode, run),
        );
      else if (query)
        sections.push(await explainPlan(query, () => planOf(part, query, run), mode, run));
    }
    return sections.join('\n');
  } catch (error) {
    if (!(error instanceof SparkError) || OUR_FAULTS.includes(error.condition)) throw error;
    return `Error occurred during query planning: \n${error.message}`;
  }
}

/** Planning changes nothing, except for a table that is yet to get its Delta log. */
async function deltaWriteOf(
  statement: Statement,
  run: StatementRun,
): Promise<StatementPlan | undefined> {
  const { kind } = statement;
  if (kind !== 'insert' && kind !== 'update' && kind !== 'delete' && kind !== 'merge')
    return undefined;
  const found = findChangeable(statement.table, run.environment);
  if (found?.entry?.rows || (!found && kind === 'insert')) return undefined;
  const delta = await deltaCommands();
  if (kind !== 'insert') return delta.writeNode(await delta.planRowChange(statement, run));
  return found && delta.writeNode(await delta.planInsert(statement, found, run));
}

async function planOf(
  statement: Statement,
  query: Relation,
  run: StatementRun,
): Promise<StatementPlan> {
  switch (statement.kind) {
    case 'insert':
      return (await analyzeInsert(statement, run)).write;
    case 'insertDirectory':
      return analyzeInsertDirectory(statement, run);
    case 'createTable': {
      const format = statement.format ?? setting(run.settings, 'spark.sql.sources.default');
      if (isDelta({ format })) return run.analyze(query);
      const name = fullName(statement.name, 'permanent', run.environment);
      return (await analyzeNewTable(name, statement, run)).write ?? run.analyze(query);
    }
    default:
      return run.analyze(query);
  }
}
