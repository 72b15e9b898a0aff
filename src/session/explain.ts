import { notImplemented } from '../errors/spark-error.js';
import { schemaOf } from '../logical/result-schema.js';
import { describeStatementPlan, queryOf, type StatementPlan } from '../logical/write.js';
import { execute } from '../physical/execution/execute.js';
import { Profile } from '../physical/execution/profile.js';
import { describePhysicalPlan } from '../physical/explain.js';
import { planStatement } from '../physical/planner/planner.js';
import { redactedPlan } from '../settings/redaction.js';
import { describeSyntax } from '../syntax/describe.js';
import type { Relation } from '../syntax/relation.js';
import type { Explain } from '../syntax/statement.js';
import { typeName } from '../types/data-type.js';
import type { StatementRun } from './statement-run.js';

/** The plans of a query, or of a write of it, under Spark's headings. Only `analyze` runs anything. */
export async function explainPlan(
  query: Relation,
  analyze: () => Promise<StatementPlan>,
  mode: Explain['mode'],
  run: StatementRun,
): Promise<string> {
  if (mode === 'cost' || mode === 'codegen') throw notImplemented(`EXPLAIN ${mode.toUpperCase()}`);
  const analyzed = await analyze();
  if (mode === 'analyze') return section('Physical Plan', await measure(analyzed, run), run);
  const optimized = await run.preview(analyzed);
  const physical = describePhysicalPlan(planStatement(optimized, run.settings));
  if (mode !== 'extended') return section('Physical Plan', physical, run);

  const { fields } = schemaOf(queryOf(analyzed));
  const columns = fields.map(({ name, type }) => `${name}: ${typeName(type)}`);
  return [
    section('Parsed Logical Plan', describeSyntax(query), run),
    section(
      'Analyzed Logical Plan',
      `${columns.join(', ')}\n${describeStatementPlan(analyzed)}`,
      run,
    ),
    section('Optimized Logical Plan', describeStatementPlan(optimized), run),
    section('Physical Plan', physical, run),
  ].join('\n');
}

export function section(title: string, body: string, { settings }: StatementRun): string {
  return `== ${title} ==\n${redactedPlan(body.trimEnd(), settings)}\n`;
}

/** The plan with the rows and time of each step. EXPLAIN changes nothing, so a write's rows are dropped. */
async function measure(analyzed: StatementPlan, run: StatementRun): Promise<string> {
  const plan = await run.plan(analyzed);
  const profile = new Profile();
  const batches = execute({ ...plan, sink: undefined }, { ...run.inputs.options, profile });
  while (!(await batches.next()).done);
  return describePhysicalPlan(plan, profile);
}
