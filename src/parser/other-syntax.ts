/** Recognizes the syntax that Spark has and no rule covers, so that it is never called a mistake. */

import type { Condition } from '../errors/conditions.js';
import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { upcomingText } from './gates.js';
import type { Grammar } from './grammar.js';

/** Matches any of the phrases as whole words. Each phrase is a pattern over `upcomingText`. */
function opening(...phrases: string[]): RegExp {
  return new RegExp(`^(?:${phrases.join('|')})(?= )`, 'i');
}

const OTHER_STATEMENTS = opening(
  '(?:add|list)(?= \\S)|begin',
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

export function rejectOtherStatement($: Grammar): void {
  const span = $.spanOf($.peek());
  for (const [openings, condition, reason] of REFUSALS) {
    const words = matchedWords($, openings);
    if (words) throw new SparkError(condition, `${reason} ${words}.`, { span });
  }
  const words = matchedWords($, OTHER_STATEMENTS);
  if (words) throw notImplemented(`${words} statements`, span);
}

function matchedWords($: Grammar, pattern: RegExp): string | undefined {
  return pattern.exec(upcomingText($))?.[0].trim().toUpperCase();
}

/** Where the grammar wants a string or a whole number, a parameter that was one is gone by now. */
export function rejectParameter($: Grammar): void {
  $.build(() => {
    if (seesParameter($, 0)) throw misplacedParameter($.spanOf($.peek()));
  });
}

export function misplacedParameter(span: Span): SparkError {
  const message = 'This parameter needs a value, which here must be a string or an INT.';
  return new SparkError('UNBOUND_SQL_PARAMETER', message, { span });
}

export function seesParameter($: Grammar, ahead: number): boolean {
  return $.sees(ahead, '?') || ($.sees(ahead, ':') && $.sees(ahead + 1, 'name'));
}

/** `MAP a, b USING 'script'`, or the same with REDUCE, in place of a select list. */
export function rejectMapReduce($: Grammar): void {
  $.unsupported('MAP and REDUCE with a script', () => atMapReduce($));
}

export function atMapReduce($: Grammar): boolean {
  if (!/^(map|reduce)$/i.test($.peek().image)) return false;
  let ahead = 1;
  while (!$.sees(ahead, 'USING', 'FROM', 'JOIN', 'SELECT', ')', 'end')) {
    ahead = $.sees(ahead, '(') ? $.beyondParentheses(ahead) : ahead + 1;
  }
  return $.sees(ahead, 'USING') && $.sees(ahead + 1, 'string');
}

/** `WATERMARK column DELAY OF …` after a relation. Otherwise the word is an alias. */
export function rejectWatermark($: Grammar): void {
  $.unsupported('WATERMARK', () => {
    if (!/^watermark$/i.test($.peek().image)) return false;
    let ahead = 1;
    while (!$.sees(ahead, 'OF', ',', 'JOIN', 'SELECT', ')', 'end')) {
      ahead = $.sees(ahead, '(') ? $.beyondParentheses(ahead) : ahead + 1;
    }
    return $.sees(ahead, 'OF') && /^delay$/i.test($.peek(ahead - 1).image);
  });
}
