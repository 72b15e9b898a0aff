import { findFunction } from '../../../src/functions/registry.js';
import { parseStatement } from '../../../src/parser/parse.js';
import type { Term } from '../../../src/syntax/expression.js';
import type { Relation } from '../../../src/syntax/relation.js';
import { someTerm } from '../../../src/syntax/terms.js';
import type { KeptResult } from './results.js';

/** In `SELECT sum(qty), year(day) … GROUP BY 2`, the year: a number, but no value to draw. */
export function groupingColumns({ sql, settings, schema }: KeptResult): number[] | undefined {
  let items: readonly Term[] | undefined;
  try {
    const statement = parseStatement(sql, settings);
    if (statement.kind === 'query') items = groupedItems(statement.query);
  } catch {
    // It has syntax that only a session resolves, such as IDENTIFIER(variable).
  }
  if (items?.length !== schema.fields.length) return undefined;
  const aliases = new Set<string>();
  return items.flatMap((item, at) => {
    const isValue = someTerm(item, (term) => isAggregate(term) || names(term, aliases));
    if (isValue) aliases.add(schema.fields[at].name.toLowerCase());
    return isValue ? [] : [at];
  });
}

function groupedItems(query: Relation): readonly Term[] | undefined {
  switch (query.kind) {
    case 'sort':
    case 'limit':
    case 'with':
    case 'alias':
    case 'distinct':
    case 'filter':
      return groupedItems(query.input);
    case 'select':
      if (query.groupBy) return query.items;
      return query.items.length === 1 && query.items[0].kind === 'star'
        ? groupedItems(query.input)
        : undefined;
    default:
      return undefined;
  }
}

function isAggregate(term: Term): boolean {
  if (term.kind !== 'call') return false;
  return term.over !== undefined || findFunction(term.name.join('.'))?.kind === 'aggregate';
}

/** Whether it refers to an earlier item of the select list. */
function names(term: Term, aliases: ReadonlySet<string>): boolean {
  return term.kind === 'name' && aliases.has(term.parts.join('.').toLowerCase());
}
