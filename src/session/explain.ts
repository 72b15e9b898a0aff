import { notImplemented } from '../errors/spark-error.js';
import { describePhysicalPlan } from '../physical/explain.js';
import { planQuery } from '../physical/planner/planner.js';
import { describePlan, describeSyntax } from '../logical/explain.js';
import type { Relation } from '../syntax/relation.js';
import type { Explain } from '../syntax/statement.js';
import { typeName } from '../types/data-type.js';
import { schemaOf } from './result-schema.js';
import type { StatementRun } from './statement-run.js';

/** A query's plans as text, under Spark's headings. Only `analyze` runs it. */
export async function explainQuery(
  query: Relation,
  mode: Explain['mode'],
  run: StatementRun,
): Promise<string> {
  if (mode === 'cost' || mode === 'codegen') throw notImplemented(`EXPLAIN ${mode.toUpperCase()}`);
  const analyzed = await run.analyze(query);
  if (mode === 'analyze') return section('Physical Plan', await run.measure(analyzed));
  const optimized = await run.preview(analyzed);
  const physical = section(
    'Physical Plan',
    describePhysicalPlan(planQuery(optimized, run.settings)),
  );
  if (mode !== 'extended') return physical;

  const columns = schemaOf(analyzed).fields.map(({ name, type }) => `${name}: ${typeName(type)}`);
  return [
    section('Parsed Logical Plan', describeSyntax(query)),
    section('Analyzed Logical Plan', `${columns.join(', ')}\n${describePlan(analyzed)}`),
    section('Optimized Logical Plan', describePlan(optimized)),
    physical,
  ].join('\n');
}

export function section(title: string, body: string): string {
  return `== ${title} ==\n${body.trimEnd()}\n`;
}
