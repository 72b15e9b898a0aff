/** Recognizes the syntax that Spark has and no rule covers, so that it is never called a mistake. */

import type { Condition } from '../errors/conditions.js';
import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { upcomingText } from './gates.js';
import type { SqlParser } from './parser.js';
import { isDatabricks } from '../settings/dialect.js';

/** Matches any of the phrases as whole words. Each phrase is a pattern over `upcomingText`. */
function opening(...phrases: string[]): RegExp {
  return new RegExp(`^(?:${phrases.join('|')})(?= )`, 'i');
}

const OTHER_STATEMENTS = opening(
  'generate symlink_format_manifest',
  '(?:add|list)(?= \\S)',
  'create (?:materialized view|streaming table|flow)',
);

/** Spark runs these only with other catalogs than the session's. */
const PROCEDURE_STATEMENTS = opening(
  'call(?= \\S)|show procedures|desc(?:ribe)? procedure(?= \\S)',
);
const OTHER_TABLES_STATEMENTS = opening('load data|(?:create|drop) index');

/** Statements of Hive that Spark knows only to refuse them. */
const HIVE_STATEMENTS = opening(
  'commit|rollback|start transaction|grant|revoke|dfs|(?:export|import) table',
  '(?:lock|unlock) (?:table|database)|(?:create|drop) (?:role|temporary macro)|alter index',
  'set role',
  'show (?:compactions|grant|indexes|locks|principals|role grant|(?:current )?roles|transactions)',
  'explain logical',
);

const REFUSALS: readonly (readonly [RegExp, Condition, string])[] = [
  [HIVE_STATEMENTS, 'INVALID_STATEMENT_OR_CLAUSE', 'Spark SQL has no'],
  [PROCEDURE_STATEMENTS, 'MISSING_CATALOG_ABILITY.PROCEDURES', "The session's catalog has no"],
  [OTHER_TABLES_STATEMENTS, 'INVALID_QUERY', 'Tables of files have no'],
];

export function rejectOtherStatement(parser: SqlParser): void {
  const span = parser.spanOf(parser.peek());
  for (const [openings, condition, reason] of REFUSALS) {
    const words = matchedWords(parser, openings);
    if (words) throw new SparkError(condition, `${reason} ${words}.`, { span });
  }
  const words = matchedWords(parser, OTHER_STATEMENTS);
  if (words) throw notImplemented(`${words} statements`, span);
}

function matchedWords(parser: SqlParser, pattern: RegExp): string | undefined {
  return pattern.exec(upcomingText(parser))?.[0].trim().toUpperCase();
}

/** Where the grammar wants a string or a whole number, a parameter that was one is gone by now. */
export function rejectParameter(parser: SqlParser): void {
  if (seesParameter(parser, 0)) throw misplacedParameter(parser.spanOf(parser.peek()));
}

export function misplacedParameter(span: Span): SparkError {
  const message = 'This parameter needs a value, which here must be a string or an INT.';
  return new SparkError('UNBOUND_SQL_PARAMETER', message, { span });
}

export function seesParameter(parser: SqlParser, ahead: number): boolean {
  // In Databricks, `'1'?::INT` and `'{}':a` apply an operator to the string.
  if (isDatabricks(parser.settings) && parser.sees(ahead - 1, 'string')) return false;
  return parser.sees(ahead, '?') || (parser.sees(ahead, ':') && parser.sees(ahead + 1, 'name'));
}

/** `MAP a, b USING 'script'`, or the same with REDUCE, in place of a select list. */
export function rejectMapReduce(parser: SqlParser): void {
  if (atMapReduce(parser)) throw parser.unsupported('MAP and REDUCE with a script');
}

export function atMapReduce(parser: SqlParser): boolean {
  if (!/^(map|reduce)$/i.test(parser.peek().image)) return false;
  let ahead = 1;
  while (!parser.sees(ahead, 'USING', 'FROM', 'JOIN', 'SELECT', ')', 'end')) {
    ahead = parser.sees(ahead, '(') ? parser.beyondParentheses(ahead) : ahead + 1;
  }
  return parser.sees(ahead, 'USING') && parser.sees(ahead + 1, 'string');
}

/** `WATERMARK column DELAY OF …` after a relation. Otherwise the word is an alias. */
export function rejectWatermark(parser: SqlParser): void {
  if (!/^watermark$/i.test(parser.peek().image)) return;
  let ahead = 1;
  while (!parser.sees(ahead, 'OF', ',', 'JOIN', 'SELECT', ')', 'end')) {
    ahead = parser.sees(ahead, '(') ? parser.beyondParentheses(ahead) : ahead + 1;
  }
  if (parser.sees(ahead, 'OF') && /^delay$/i.test(parser.peek(ahead - 1).image))
    throw parser.unsupported('WATERMARK');
}
