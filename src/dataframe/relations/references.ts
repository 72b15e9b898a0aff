/** Terms that refer to a DataFrame, whose tree is not built until its turn in the queue. */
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

/** Gives the term from the next step of the queue on, which is when a transformation asks. */
export function subqueryOf(
  { definition }: FrameQuery,
  mode: SubqueryTerm['mode'],
): () => SubqueryTerm {
  let read = (): Relation => {
    throw foreignSubquery();
  };
  definition.result.then(
    (input) => (read = () => ({ kind: 'frame', id: definition.id, input })),
    (error: unknown) => {
      read = () => {
        throw error;
      };
    },
  );
  return () => ({ kind: 'subquery', mode, query: read(), operands: [] });
}
