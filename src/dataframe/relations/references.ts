/** Terms that refer to a DataFrame, whose tree is not built until its turn in the queue. */
import { asSubquery, foreignSubquery } from '../../session/home-session.js';
import type { Step } from '../../session/queue.js';
import { newId } from '../../logical/build.js';
import type { SubqueryTerm, Term } from '../../syntax/expression.js';
import { markAsFrame } from '../../syntax/frame.js';
import type { Relation } from '../../syntax/relation.js';
import { checkText } from '../arguments.js';
import { columnTerm } from '../terms.js';

const frameIds = new WeakMap<Step<Relation>, number>();

/** A name, tied to the column that it has in one DataFrame. */
export function pinnedTerm(definition: Step<Relation>, name: string): Term {
  const term = columnTerm(name);
  if (term.kind === 'star' && term.qualifier.length > 0) return term;
  return { ...term, pin: { frameId: frameIdOf(definition) } };
}

/** A pattern in backticks stands for the columns whose names it matches. Other text is a name. */
export function regexTerm(definition: Step<Relation>, text: string): Term {
  checkText('A pattern', text);
  const match = /^(?:(.+)\.)?`(.+)`$/s.exec(text);
  if (!match) return pinnedTerm(definition, text);
  const [, table, pattern] = match;
  return { kind: 'star', qualifier: table ? [table] : [], pattern };
}

function frameIdOf(definition: Step<Relation>): number {
  const known = frameIds.get(definition);
  if (known !== undefined) return known;
  const frameId = newId();
  frameIds.set(definition, frameId);
  // A DataFrame that failed is in no query, and its failure is raised where it is used.
  definition.result.then(
    (relation) => markAsFrame(relation, frameId),
    () => undefined,
  );
  return frameId;
}

/** Gives the term from the next step of the queue on, which is when a transformation asks. */
export function subqueryOf(
  definition: Step<Relation>,
  mode: SubqueryTerm['mode'],
): () => SubqueryTerm {
  let read = (): Relation => {
    throw foreignSubquery();
  };
  definition.result.then(
    (query) => (read = () => asSubquery(query)),
    (error: unknown) => {
      read = () => {
        throw error;
      };
    },
  );
  return () => ({ kind: 'subquery', mode, query: read(), operands: [] });
}
