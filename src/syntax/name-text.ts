/** The forms that Spark gives expressions in a column's name, from the texts of their parts. */
import type { Ordering } from './expression.js';

export function callText(name: string, texts: readonly string[], distinct = false): string {
  return `${name}(${distinct ? 'DISTINCT ' : ''}${texts.join(', ')})`;
}

export function sortKeyText(key: string, { ascending, nullsFirst }: Ordering): string {
  return `${key} ${ascending ? 'ASC' : 'DESC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

/** From a condition and a result for each branch, then the ELSE result if there is one. */
export function caseText(texts: readonly string[]): string {
  const clauses = texts.map((text, index) => {
    if (index % 2 === 1) return `THEN ${text}`;
    return index === texts.length - 1 ? `ELSE ${text}` : `WHEN ${text}`;
  });
  return `CASE ${clauses.join(' ')} END`;
}

/** Spark groups a chain of ANDs or of ORs into a balanced tree, and its names show that. */
export function chainText(operator: string, texts: readonly string[]): string {
  if (texts.length === 1) return texts[0];
  const half = Math.ceil(texts.length / 2);
  const left = chainText(operator, texts.slice(0, half));
  return `(${left} ${operator} ${chainText(operator, texts.slice(half))})`;
}

export function inText([tested, ...list]: readonly string[]): string {
  return `(${tested} IN (${list.join(', ')}))`;
}
