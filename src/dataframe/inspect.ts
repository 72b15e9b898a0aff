/** What `console.log` shows of a column. */
import type { CallTerm, Term } from '../syntax/expression.js';
import { callText, caseText, inText } from '../syntax/name-text.js';
import { typeSql } from '../types/data-type.js';
import { literalSql } from '../types/value-text.js';

/** The method that Node and Deno call to print an object. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Close to SQL, and only for people to read. */
export function termText(term: Term): string {
  switch (term.kind) {
    case 'literal':
      return literalSql(term.value, term.type, 'UTC');
    case 'typedLiteral':
      return `${term.typeName.toUpperCase()} '${term.text}'`;
    case 'name':
      return term.parts.join('.');
    case 'star':
      return [...term.qualifier, '*'].join('.');
    case 'alias':
      return `${termText(term.operand)} AS ${term.names.join(', ')}`;
    case 'call':
      return callTermText(term) + (term.over ? ' OVER (…)' : '');
    case 'cast':
      return `${term.isTry ? 'TRY_' : ''}CAST(${termText(term.operand)} AS ${typeSql(term.type)})`;
    case 'case': {
      const branches = term.branches.flatMap(({ condition, result }) => [condition, result]);
      return caseText(branches.concat(term.otherwise ?? []).map(termText));
    }
    case 'extract':
      return `${termText(term.operand)}[${termText(term.key)}]`;
    case 'updateField':
      return term.value
        ? callText('withField', [termText(term.operand), term.path.join('.'), termText(term.value)])
        : callText('dropFields', [termText(term.operand), term.path.join('.')]);
    case 'lambda':
      return `(${term.parameters.join(', ')}) -> ${termText(term.body)}`;
    default:
      return `${term.kind}(…)`;
  }
}

function callTermText(call: CallTerm): string {
  const name = call.name.join('.');
  const texts = call.arguments.map(termText);
  if (name === 'in') return inText(texts);
  const isInfix = texts.length > 1 && /^(\W+|and|or)$/.test(name);
  return isInfix
    ? `(${texts.join(` ${name.toUpperCase()} `)})`
    : callText(name, texts, call.distinct);
}
