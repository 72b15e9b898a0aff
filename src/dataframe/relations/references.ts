/** Terms that refer to a DataFrame, whose tree is not built until the commands before it have run. */
import { type Session, frameOf } from '../../session/session.js';
import type { SubqueryTerm, Term } from '../../syntax/expression.js';
import { foreignSubquery } from '../../syntax/frame.js';
import type { Relation } from '../../syntax/relation.js';
import { checkText } from '../arguments.js';
import type { FrameQuery } from '../results/actions.js';
import { columnTerm } from '../terms.js';

/** A name, tied to the column that it has in one DataFrame. */
export function pinnedTerm(query: FrameQuery, name: string): Term {
  const term = columnTerm(name);
  if (term.kind === 'star' && term.qualifier.length > 0) return term;
  return { ...term, pin: { frameId: query.definition.id } };
}

/** A pattern in backticks stands for the columns whose names it matches. Other text is a name. */
export function regexTerm(query: FrameQuery, text: string): Term {
  checkText('A pattern', text);
  const match = /^(?:(.+)\.)?`(.+)`$/s.exec(text);
  if (!match) return pinnedTerm(query, text);
  const [, table, pattern] = match;
  return { kind: 'star', qualifier: table ? [table] : [], pattern };
}

/** The trees that a Column has taken as subqueries, while they are still being built. */
const unbuilt = new Set<{ readonly session: Session; readonly built: Promise<void> }>();

/** A Column gives its term at once, so a transformation first waits for these. */
export function subqueriesBuilt(session: Session): Promise<unknown> {
  return Promise.all([...unbuilt].flatMap((each) => (each.session === session ? each.built : [])));
}

/** Gives the term once the DataFrame's tree is built. */
export function subqueryOf(
  { session, definition }: FrameQuery,
  mode: SubqueryTerm['mode'],
): () => SubqueryTerm {
  let read = (): Relation => {
    throw foreignSubquery();
  };
  const settle = (outcome: () => Relation): void => {
    read = outcome;
    unbuilt.delete(waiting);
  };
  const built = frameOf(definition).then(
    (frame) => settle(() => frame),
    (error: unknown) =>
      settle(() => {
        throw error;
      }),
  );
  const waiting = { session, built };
  unbuilt.add(waiting);
  return () => ({ kind: 'subquery', mode, query: read(), operands: [] });
}
