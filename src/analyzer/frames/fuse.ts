/** Each `withColumn` passes all columns on, so n of them would cost n² if each stayed a step. */
import type { AliasTerm, Term } from '../../syntax/expression.js';
import type { WithColumnsRelation } from '../../syntax/frame.js';
import type { Relation } from '../../syntax/relation.js';
import type { Context } from '../context.js';
import { builtInOf } from '../expressions/callee.js';

/** One step for `top` and for the run of steps under it that are independent of each other. */
export function fused(top: WithColumnsRelation, context: Context): WithColumnsRelation {
  const run: (readonly AliasTerm[])[] = [];
  /** The names that the steps so far read or define. */
  const used = new Set<string>();
  let input: Relation = top;
  for (let step: Relation = top; step.kind === 'withColumns'; step = bare(input, context)) {
    const defined = step.columns.map(({ names }) => names[0].toLowerCase());
    if (defined.some((name) => used.has(name))) break;
    if (!step.columns.every((term) => noteReads(term, used, context))) break;
    for (const name of defined) used.add(name);
    run.push(step.columns);
    input = step.input;
  }
  return run.length > 1 ? { ...top, input, columns: run.reverse().flat() } : top;
}

/** The step of a DataFrame, if nothing else refers to its result and it has the same settings. */
function bare(relation: Relation, context: Context): Relation {
  const { environment, survey, subplans } = context;
  if (relation.kind === 'frame' && !survey.pinned.has(relation.id)) {
    return bare(relation.input, context);
  }
  const isAnonymous =
    relation.kind === 'bound' &&
    !subplans.has(relation) &&
    environment.environmentOf(relation) === environment &&
    environment.cacheIdOf(relation) === undefined;
  return isAnonymous ? relation.input : relation;
}

export function isPerRow(term: Term, context: Context): boolean {
  return noteReads(term, new Set(), context);
}

/** Adds the names that a term reads. Gives `false` if it may depend on more than those in one row. */
function noteReads(term: Term, names: Set<string>, context: Context): boolean {
  const all = (terms: readonly (Term | undefined)[]) =>
    terms.every((inner) => !inner || noteReads(inner, names, context));
  switch (term.kind) {
    case 'literal':
    case 'typedLiteral':
      return true;
    case 'name':
      for (const part of term.parts) names.add(part.toLowerCase());
      return true;
    case 'alias':
    case 'cast':
      return all([term.operand]);
    case 'extract':
      return all([term.operand, term.key]);
    case 'lambda':
      return all([term.body]);
    case 'case':
      return all([
        ...term.branches.flatMap(({ condition, result }) => [condition, result]),
        term.otherwise,
      ]);
    case 'call': {
      const kind = builtInOf(term, context)?.kind;
      const isPerRow = (kind === 'scalar' || kind === 'rewrite') && !term.over;
      return isPerRow && !term.namedArguments?.length && all(term.arguments);
    }
    default:
      return false;
  }
}
