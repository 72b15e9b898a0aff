/** Look-aheads that several rules share. Spark reserves no words, so context must decide. */

import type { IToken } from 'chevrotain';
import { setting } from '../settings/settings.js';
import type { Grammar } from './grammar.js';
import { isReserved } from './reserved.js';
import type { TokenName } from './tokens.js';

const QUERY_OPENINGS: TokenName[] = ['SELECT', 'WITH', 'FROM', 'VALUES', 'TABLE'];

const QUERY_CONTINUATIONS: TokenName[] = [
  ...(['UNION', 'EXCEPT', 'MINUS', 'INTERSECT', 'ORDER', 'SORT', 'CLUSTER'] as const),
  ...(['DISTRIBUTE', 'WINDOW', 'LIMIT', 'OFFSET', '|>'] as const),
];

const JOIN_WORDS: TokenName[] = [
  ...(['JOIN', 'INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI', 'NATURAL'] as const),
  ...(['LATERAL', 'ON', 'USING', 'UNION', 'EXCEPT', 'MINUS', 'INTERSECT'] as const),
];

/** What can follow a name, and cannot begin an expression. */
const AFTER_NAME: TokenName[] = [
  ...([',', ')', ';', 'end', '.', 'AS', '|>', '[', ']', '::', '/', '%', '||', '|', '&'] as const),
  ...(['^', '=', '==', '<=>', '<', '>', '<=', '>=', '<>', '!=', '<<'] as const),
];

/** Each level of `((((…` asks about all the levels inside it, so the answers are kept. */
const opensQuery = new WeakMap<IToken, boolean>();

/** Whether the token `ahead` places on shows that the word before it is a name and no keyword. */
export function followsName($: Grammar, ahead: number): boolean {
  if ($.sees(ahead, '*')) return $.sees(ahead + 1, 'number');
  return $.sees(ahead, ...AFTER_NAME);
}

/** Whether the next word is `keyword` in its role as one, as `DISTINCT` is in `count(DISTINCT a)`. */
export function atKeyword($: Grammar, ...keywords: TokenName[]): boolean {
  return $.sees(0, ...keywords) && !followsName($, 1) && !$.sees(1, 'FROM');
}

/**
 * Whether a query begins `ahead` places on. What begins with a parenthesis is known by what
 * follows the closing one: `(SELECT 1) UNION …` is a query, and `(SELECT 1) + 1` is not.
 */
export function startsQuery($: Grammar, ahead: number): boolean {
  const passed: IToken[] = [];
  let answer: boolean | undefined;
  for (let start = ahead; answer === undefined; start++) {
    if ($.sees(start, '(')) {
      passed.push($.peek(start));
      answer = canEndQuery($, $.beyondParentheses(start)) && opensQuery.get($.peek(start));
    } else {
      answer = opensWithKeyword($, start);
    }
  }
  for (const parenthesis of passed) opensQuery.set(parenthesis, answer);
  return answer;
}

/** In `(table + 1)` the word is a name, since no relation begins with a sign. */
function opensWithKeyword($: Grammar, ahead: number): boolean {
  if (!$.sees(ahead, ...QUERY_OPENINGS) || followsName($, ahead + 1)) return false;
  return $.sees(ahead, 'SELECT', 'VALUES') || !$.sees(ahead + 1, '+', '-', '*');
}

/** Whether the token `ahead` places on can follow a query in parentheses. */
export function canEndQuery($: Grammar, ahead: number): boolean {
  return $.sees(ahead, ')', 'end', ';', ...QUERY_CONTINUATIONS);
}

/** Whether the next token opens parentheses that hold a query. */
export function atSubquery($: Grammar): boolean {
  return $.at('(') && startsQuery($, 1);
}

/** Whether the next word is an alias with no AS before it, and not the start of a clause. */
export function atBareAlias($: Grammar): boolean {
  return $.at('name') && !isReserved($.peek(), $.settings) && !atClause($);
}

/** The words of joins and set operations never name a table, not even after AS. */
export function atJoinWord($: Grammar): boolean {
  return $.sees(0, ...JOIN_WORDS);
}

function atClause($: Grammar): boolean {
  if ($.sees(0, 'GROUP', 'ORDER', 'SORT', 'CLUSTER', 'DISTRIBUTE')) return $.sees(1, 'BY');
  if ($.at('GROUPING', 'SETS') || ($.at('WITH') && $.sees(1, 'ROLLUP', 'CUBE'))) return true;
  if ($.sees(0, 'PIVOT', 'UNPIVOT')) return $.sees(1, '(', 'INCLUDE', 'EXCLUDE');
  if ($.at('LATERAL', 'VIEW') || $.at('WINDOW', 'name', 'AS')) return true;
  if ($.sees(0, 'UNION', 'EXCEPT', 'MINUS', 'INTERSECT')) {
    return $.sees(1, 'ALL', 'DISTINCT') || startsQuery($, 1) || $.sees(1, '(');
  }
  // In `FROM t offset WHERE a`, the first of the two keywords is an alias.
  if ($.sees(1, 'WHERE') && !$.at('FROM')) return false;
  return atKeyword($, 'FROM', 'WHERE', 'HAVING', 'LIMIT', 'OFFSET', 'SELECT', 'INSERT', 'FOR');
}

/** How often a token occurs directly inside the parentheses that open `ahead` places on. */
export function countInside($: Grammar, ahead: number, name: TokenName): number {
  let count = 0;
  let place = ahead + 1;
  while (!$.sees(place, ')', 'end')) {
    if ($.sees(place, name)) count++;
    place = $.sees(place, '(') ? $.beyondParentheses(place) : place + 1;
  }
  return count;
}

/** Whether the next words match, for words that no rule mentions. */
export function atWords($: Grammar, pattern: RegExp): boolean {
  return pattern.test(upcomingText($));
}

/** The next few tokens, each followed by one space. */
export function upcomingText($: Grammar): string {
  let text = '';
  for (let ahead = 0; ahead < 5; ahead++) text += `${$.peek(ahead).image} `;
  return text;
}

/** A setting that has an effect only in ANSI mode. */
export function ansiOption(
  settings: Grammar['settings'],
  option: 'doubleQuotedIdentifiers' | 'relationPrecedence',
): boolean {
  return settings.ansi && setting(settings, `spark.sql.ansi.${option}`);
}
