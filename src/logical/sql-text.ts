/** Spark's default column names: an unnamed `sum(qty) + 1` is called `(sum(qty) + 1)`. */
import { callText, caseText, chainText, inText } from '../syntax/name-text.js';
import { type StructType, typeSql } from '../types/data-type.js';
import { literalSql } from '../types/value-text.js';
import type { Cast, Expression, SpecialForm, Subquery } from './expression.js';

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
