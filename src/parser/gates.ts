/** Look-aheads that several rules share. Spark reserves no words, so context must decide. */

import { setting, type Settings } from '../settings/settings.js';
import type { Parenthesis } from './parentheses.js';
import type { SqlParser } from './parser.js';
import { isReserved } from './reserved.js';
import type { TokenName } from './tokens.js';
import { isDatabricks } from '../settings/dialect.js';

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

/** Whether the token `ahead` places on shows that the word before it is a name and no keyword. */
export function followsName(parser: SqlParser, ahead: number): boolean {
  if (parser.sees(ahead, '*')) return parser.sees(ahead + 1, 'number');
  return parser.sees(ahead, ...AFTER_NAME);
}

/** Whether the next word is `keyword` in its role as one, as `DISTINCT` is in `count(DISTINCT a)`. */
export function atKeyword(parser: SqlParser, ...keywords: TokenName[]): boolean {
  return parser.sees(0, ...keywords) && !followsName(parser, 1) && !parser.sees(1, 'FROM');
}

/**
 * Whether a query begins `ahead` places on. What begins with a parenthesis is known by what
 * follows the closing one: `(SELECT 1) UNION …` is a query, and `(SELECT 1) + 1` is not.
 */
export function startsQuery(parser: SqlParser, ahead: number): boolean {
  const passed: Parenthesis[] = [];
  let answer: boolean | undefined;
  for (let start = ahead; answer === undefined; start++) {
    const parenthesis = parser.parentheses.get(parser.peek(start));
    if (parenthesis) {
      passed.push(parenthesis);
      answer = canEndQuery(parser, parser.beyondParentheses(start)) && parenthesis.startsQuery;
    } else {
      answer = opensWithKeyword(parser, start);
    }
  }
  // Each level of `((((…` asks about all the levels inside it, so the answers are kept.
  for (const parenthesis of passed) parenthesis.startsQuery = answer;
  return answer;
}

/** In `(table + 1)` the word is a name, since no relation begins with a sign. */
function opensWithKeyword(parser: SqlParser, ahead: number): boolean {
  if (!parser.sees(ahead, ...QUERY_OPENINGS) || followsName(parser, ahead + 1)) return false;
  return parser.sees(ahead, 'SELECT', 'VALUES') || !parser.sees(ahead + 1, '+', '-', '*');
}

/** Whether the token `ahead` places on can follow a query in parentheses. */
export function canEndQuery(parser: SqlParser, ahead: number): boolean {
  return parser.sees(ahead, ')', 'end', ';', ...QUERY_CONTINUATIONS);
}

/** Whether the next token opens parentheses that hold a query. */
export function atSubquery(parser: SqlParser): boolean {
  return parser.at('(') && startsQuery(parser, 1);
}

/** Whether the next word is an alias with no AS before it, and not the start of a clause. */
export function atBareAlias(parser: SqlParser): boolean {
  return parser.at('name') && !isReserved(parser.peek(), parser.settings) && !atClause(parser);
}

/** The words of joins and set operations never name a table, not even after AS. */
export function atJoinWord(parser: SqlParser): boolean {
  return parser.sees(0, ...JOIN_WORDS);
}

function atClause(parser: SqlParser): boolean {
  if (parser.at('QUALIFY') && isDatabricks(parser.settings)) return atKeyword(parser, 'QUALIFY');
  if (parser.at('DO') && parser.isInScript) return !followsName(parser, 1);
  if (parser.sees(0, 'GROUP', 'ORDER', 'SORT', 'CLUSTER', 'DISTRIBUTE'))
    return parser.sees(1, 'BY');
  if (parser.at('GROUPING', 'SETS') || (parser.at('WITH') && parser.sees(1, 'ROLLUP', 'CUBE')))
    return true;
  if (parser.sees(0, 'PIVOT', 'UNPIVOT')) return parser.sees(1, '(', 'INCLUDE', 'EXCLUDE');
  if (parser.at('LATERAL', 'VIEW') || parser.at('WINDOW', 'name', 'AS')) return true;
  if (parser.sees(0, 'UNION', 'EXCEPT', 'MINUS', 'INTERSECT')) {
    return parser.sees(1, 'ALL', 'DISTINCT') || startsQuery(parser, 1) || parser.sees(1, '(');
  }
  // In `FROM t offset WHERE a`, the first of the two keywords is an alias.
  if (parser.sees(1, 'WHERE') && !parser.at('FROM')) return false;
  return atKeyword(parser, 'FROM', 'WHERE', 'HAVING', 'LIMIT', 'OFFSET', 'SELECT', 'INSERT', 'FOR');
}

/** How often a token occurs directly inside the parentheses that open `ahead` places on. */
export function countInside(parser: SqlParser, ahead: number, name: TokenName): number {
  let count = 0;
  let place = ahead + 1;
  while (!parser.sees(place, ')', 'end')) {
    if (parser.sees(place, name)) count++;
    place = parser.sees(place, '(') ? parser.beyondParentheses(place) : place + 1;
  }
  return count;
}

/** Whether the next words match, for words that no rule mentions. */
export function atWords(parser: SqlParser, pattern: RegExp): boolean {
  return pattern.test(upcomingText(parser));
}

/** The next few tokens, each followed by one space. */
export function upcomingText(parser: SqlParser): string {
  let text = '';
  for (let ahead = 0; ahead < 5; ahead++) text += `${parser.peek(ahead).image} `;
  return text;
}

/** A setting that has an effect only in ANSI mode. */
export function ansiOption(
  settings: Settings,
  option: 'doubleQuotedIdentifiers' | 'relationPrecedence',
): boolean {
  return settings.ansi && setting(settings, `spark.sql.ansi.${option}`);
}
