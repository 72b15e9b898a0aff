/** Expressions that stand alone in a command, with no table to read from. */
import { literal } from '../../logical/build.js';
import type { Literal } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Term } from '../../syntax/expression.js';
import { someTerm } from '../../syntax/terms.js';
import { rowsOf } from '../../vector/access.js';
import type { WriteScope } from './scope.js';

export function analyzeAlone(term: Term, scope: WriteScope): Promise<LogicalPlan> {
  return scope.analyze({ kind: 'select', input: { kind: 'oneRow' }, items: [term] });
}

export async function evaluate(term: Term, scope: WriteScope): Promise<Literal> {
  return firstValue(await analyzeAlone(term, scope), scope);
}

export async function firstValue(plan: LogicalPlan, scope: WriteScope): Promise<Literal> {
  const rows = (await scope.collect(plan)).flatMap((batch) => rowsOf(batch));
  return literal(rows.at(0)?.[0] ?? null, outputOf(plan)[0].type);
}

export function holdsSubquery(term: Term): boolean {
  return someTerm(term, ({ kind }) => kind === 'subquery');
}
