/** Spark's default column names: an unnamed `sum(qty) + 1` is called `(sum(qty) + 1)`. */
import { type StructType, typeSql } from '../types/data-type.js';
import { literalSql } from '../types/value-text.js';
import type { Cast, Expression, Ordering, SpecialForm, Subquery } from './expression.js';

export function sqlText(expression: Expression): string {
  if (expression.label !== undefined) return expression.label;
  const texts = expression.arguments.map(sqlText);
  switch (expression.kind) {
    case 'literal':
      // A TIMESTAMP literal is labelled where it is read, since only there is the zone known.
      return literalSql(expression.value, expression.type, 'UTC');
    case 'column':
      return expression.name;
    case 'cast':
      return castText(expression, texts[0]);
    case 'comparison':
      return `(${texts[0]} ${expression.operator} ${texts[1]})`;
    case 'field': {
      const { fields } = expression.arguments[0].type as StructType;
      return `${texts[0]}.${fields[expression.index].name}`;
    }
    case 'lambda':
      return callText('lambdafunction', [...texts, ...expression.parameters.map(sqlText)]);
    case 'subquery':
      return subqueryText(expression, texts);
    case 'aggregate':
      return callText(expression.name, texts, expression.distinct);
    case 'call':
    case 'userCall':
    case 'window':
    case 'generator':
      return callText(expression.name, texts);
    default:
      return specialFormText(expression, texts);
  }
}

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

function castText({ implicit, mode, type }: Cast, operand: string): string {
  const isNested = type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
  if (implicit || isNested) return operand;
  return `${mode === 'try' ? 'TRY_CAST' : 'CAST'}(${operand} AS ${typeSql(type)})`;
}

function subqueryText({ mode }: Subquery, tested: readonly string[]): string {
  if (mode !== 'in') return mode === 'exists' ? 'exists()' : 'scalarsubquery()';
  const value =
    tested.length === 1
      ? tested[0]
      : callText(
          'named_struct',
          tested.map((text) => `${text}, ${text}`),
        );
  return inText([value, 'listquery()']);
}

function specialFormText({ kind }: SpecialForm, texts: readonly string[]): string {
  switch (kind) {
    case 'and':
    case 'or':
      return chainText(kind.toUpperCase(), texts);
    case 'not':
      return `(NOT ${texts[0]})`;
    case 'isNull':
      return `(${texts[0]} IS NULL)`;
    case 'in':
      return inText(texts);
    case 'case':
      return caseText(texts);
    case 'coalesce':
      return callText('coalesce', texts);
    case 'try':
      return callText('tryeval', texts);
  }
}
