import type { Term } from './expression.js';

/** Syntax is plain data, so this finds a term wherever the grammar lets one stand. */
export function someTerm(syntax: object, test: (term: Term) => boolean): boolean {
  const node = syntax as Term;
  if (test(node)) return true;
  return (
    node.kind !== 'literal' &&
    Object.values(syntax).some(
      (part: unknown) => typeof part === 'object' && part !== null && someTerm(part, test),
    )
  );
}
