import type { IToken } from 'chevrotain';
import { MAX_STATEMENT_LENGTH } from '../errors/limits.js';
import { located, notImplemented, SparkError, withHint } from '../errors/spark-error.js';
import type { QualifiedName, Term } from '../syntax/expression.js';
import type { Statement } from '../syntax/statement.js';
import { type Settings, withSetting } from '../settings/settings.js';
import type { DataType, StructType } from '../types/data-type.js';
import { ansiOption } from './gates.js';
import { scan, tokenize } from './lexer.js';
import { blamingMisspelling } from './misspelling.js';
import { SqlParser } from './parser.js';
import { substitute } from './substitute.js';
import { isA } from './tokens.js';
import { DATABRICKS_HINT, isDatabricks } from '../settings/dialect.js';

/** What a statement's text can depend on. */
export interface StatementValues {
  readonly parameters?: ReadonlyMap<string | number, Term>;
  /** Gives the string that the argument of an `IDENTIFIER(…)` comes to. */
  readonly evaluate?: (term: Term) => string;
}

/** Made at first use, which is when Chevrotain analyses the grammar. */
let shared: SqlParser | undefined;

export function parseStatement(
  text: string,
  settings: Settings,
  values?: StatementValues,
): Statement {
  const parseUnder = (given: Settings) =>
    parse(({ singleStatement }) => singleStatement, text, given, values);
  try {
    return parseUnder(settings);
  } catch (error) {
    if (!(error instanceof SparkError) || isDatabricks(settings)) throw error;
    try {
      parseUnder(withSetting(settings, 'kindling.dialect', 'databricks'));
    } catch {
      throw error;
    }
    throw withHint(error, DATABRICKS_HINT);
  }
}

/** Whether parsing the text may call for `evaluate`, and so for the session's variables. */
export function computesNames(text: string): boolean {
  return (
    /\bidentifier\s*\(/i.test(text) &&
    !startsScript(text) &&
    !/^\s*set\s+(?!var(iable)?\s|catalog\s)/i.test(text)
  );
}

function startsScript(text: string): boolean {
  return scan(text).tokens.at(0)?.image.toUpperCase() === 'BEGIN';
}

/** An expression with an optional alias. */
export function parseNamedTerm(text: string, settings: Settings): Term {
  return parse(({ namedExpression }) => namedExpression, text, settings);
}

export function parseDataType(text: string, settings: Settings): DataType {
  return parse(({ dataType }) => dataType, text, settings);
}

/** `a INT, b STRING`, or the same as `STRUCT<a: INT, b: STRING>`. */
export function parseSchema(text: string, settings: Settings): StructType {
  return parse(({ schema }) => schema, text, settings);
}

export function parseQualifiedName(text: string, settings: Settings): QualifiedName {
  return parse(({ objectName }) => objectName, text, settings);
}

function parse<Result>(
  ruleOf: (parser: SqlParser) => () => Result,
  sql: string,
  settings: Settings,
  { parameters, evaluate = literalString }: StatementValues = {},
): Result {
  if (sql.length > MAX_STATEMENT_LENGTH) {
    const message = `The statement is longer than ${MAX_STATEMENT_LENGTH} characters. Split it.`;
    throw new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', message);
  }
  const written = tokenize(sql, ansiOption(settings, 'doubleQuotedIdentifiers'));
  if (written.length === 0) throw new SparkError('PARSE_EMPTY_STATEMENT', 'The SQL text is empty.');
  const parser = (shared ??= new SqlParser());
  // A name in a script may depend on its variables, so that statement is parsed anew when it runs.
  const isScript = isA(written[0], 'BEGIN') && written.length > 1;
  const tokens = substitute(written, {
    sql,
    parameters,
    nameOf(inside, span) {
      const term = parser.parse(parser.expression, { sql, tokens: inside, settings });
      return isScript
        ? ['computed']
        : located(span, () => parseQualifiedName(evaluate(term), settings));
    },
  });
  const parseTokens = (tokens: IToken[]) => parser.parse(ruleOf(parser), { sql, tokens, settings });
  try {
    return parseTokens(tokens);
  } catch (error) {
    throw blamingMisspelling(error, tokens, parseTokens);
  }
}

function literalString(term: Term): string {
  if (term.kind === 'literal' && typeof term.value === 'string') return term.value;
  throw notImplemented('an expression in IDENTIFIER outside a whole statement');
}
