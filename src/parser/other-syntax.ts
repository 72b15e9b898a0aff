/** Recognizes the syntax that Spark has and no rule covers, so that it is never called a mistake. */

import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { upcomingText } from './gates.js';
import type { Grammar } from './grammar.js';

/** Matches any of the phrases as whole words. Each phrase is a pattern over `upcomingText`. */
function opening(...phrases: string[]): RegExp {
  return new RegExp(`^(?:${phrases.join('|')})(?= )`, 'i');
}

/** These can follow a WITH clause. */
const DATA_CHANGES = opening(
  'delete(?= from )|merge(?= into | with )|update(?= \\S)',
  `insert overwrite (?:local )?directory(?= r?['"]| [?:]| using | row | stored )`,
);

const OTHER_STATEMENTS = opening(
  '(?:add|call|declare|desc|describe|list|use)(?= \\S)|begin|refresh',
  'alter (?:table|view|database|schema|namespace)|analyze tables?|comment on',
  'execute immediate|load data|(?:msck )?repair table|replace table|truncate table',
  'show (?:catalogs|columns|create table|current \\w+|databases|namespaces|partitions|procedures)',
  'show (?:schemas|table extended|tables|tblproperties|views|(?:\\S+ )?functions)',
  'set (?:var|variable|catalog)(?= [^=. ])',
  '(?:create(?: or replace)?|drop)(?: temp| temporary)? function|drop temp(?:orary)? (?:var|variable)',
  '(?:create|drop) (?:database|schema|namespace|index)',
  'create (?:materialized view|streaming table|flow)',
);

/** Statements of Hive that Spark knows only to refuse them. */
const HIVE_STATEMENTS = opening(
  'commit|rollback|start transaction|grant|revoke|dfs|(?:export|import) table',
  '(?:lock|unlock) (?:table|database)|(?:create|drop) (?:role|temporary macro)|alter index',
  'set role',
  'show (?:compactions|grant|indexes|locks|principals|role grant|(?:current )?roles|transactions)',
  'explain logical',
);

export function rejectOtherStatement($: Grammar): void {
  const words = matchedWords($, HIVE_STATEMENTS);
  if (words) {
    const span = $.spanOf($.peek());
    throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', `Spark SQL has no ${words}.`, { span });
  }
  rejectStatement($, OTHER_STATEMENTS);
  rejectDataChange($);
}

export function rejectDataChange($: Grammar): void {
  rejectStatement($, DATA_CHANGES);
}

function rejectStatement($: Grammar, openings: RegExp): void {
  const words = matchedWords($, openings);
  if (words) throw notImplemented(`${words} statements`, $.spanOf($.peek()));
}

/** Stops at a clause that `openings` matches, and names it by those words. */
export function rejectClause($: Grammar, statement: string, openings: RegExp): void {
  $.build(() => {
    const words = matchedWords($, openings);
    if (words) throw notImplemented(`${words} in ${statement}`, $.spanOf($.peek()));
  });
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
