import { nestingError } from '../errors/nesting.js';
import { SparkError } from '../errors/spark-error.js';
import type { QualifiedName, Term } from '../plan/syntax/expression.js';
import type { Statement } from '../plan/syntax/statement.js';
import type { Settings } from '../settings/settings.js';
import type { DataType, StructType } from '../types/data-type.js';
import { ansiOption } from './gates.js';
import { Grammar } from './grammar.js';
import { tokenize } from './lexer.js';
import { RULES } from './rules/index.js';
import type { Rules } from './rules/results.js';

let grammar: Grammar | undefined;

export function parseStatement(text: string, settings: Settings): Statement {
  return parse('singleStatement', text, settings);
}

/** An expression with an optional alias. */
export function parseNamedTerm(text: string, settings: Settings): Term {
  return parse('namedExpression', text, settings);
}

export function parseDataType(text: string, settings: Settings): DataType {
  return parse('dataType', text, settings);
}

/** `a INT, b STRING`, or the same as `STRUCT<a: INT, b: STRING>`. */
export function parseSchema(text: string, settings: Settings): StructType {
  return parse('schema', text, settings);
}

export function parseQualifiedName(text: string, settings: Settings): QualifiedName {
  return parse('objectName', text, settings);
}

function parse<Name extends keyof Rules>(rule: Name, sql: string, settings: Settings): Rules[Name] {
  const tokens = tokenize(sql, ansiOption(settings, 'doubleQuotedIdentifiers'));
  if (tokens.length === 0) throw new SparkError('PARSE_EMPTY_STATEMENT', 'The SQL text is empty.');
  grammar ??= new Grammar(RULES, { validate: false });
  try {
    return grammar.run(rule, { sql, tokens, settings });
  } catch (error) {
    throw nestingError(error) ?? error;
  }
}
