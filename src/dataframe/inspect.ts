/** What `console.log` shows of a column. */
import type { CallTerm, Term } from '../syntax/expression.js';
import { callText, caseText, inText } from '../syntax/name-text.js';
import { typeSql } from '../types/data-type.js';
import { literalSql } from '../types/value-text.js';

/** The method that Node and Deno call to print an object. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** A column that is built on itself in a loop can have billions of parts. */
const MOST_TERMS = 1000;

/** Close to SQL, and only for people to read. */
export function columnText(root: Term): string {
  let count = 0;
  const termText = (term: Term): string => (++count > MOST_TERMS ? '…' : textOf(term, termText));
  return termText(root);
}

function textOf(term: Term, termText: (term: Term) => string): string {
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
      return callTermText(term, term.arguments.map(termText)) + (term.over ? ' OVER (…)' : '');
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

function callTermText(call: CallTerm, texts: string[]): string {
  const name = call.name.join('.');
  if (name === 'in') return inText(texts);
  const isInfix = texts.length > 1 && /^(\W+|and|or)$/.test(name);
  return isInfix
    ? `(${texts.join(` ${name.toUpperCase()} `)})`
    : callText(name, texts, call.distinct);
}
