/** Finds the strings that stand where a table should: `FROM 'sales.csv' WITH (sep = ';')`. */
import type { IToken } from 'chevrotain';
import { endOf, scan } from '../../parser/lexer.js';
import { closingOf, type GivenOptions, optionsOf, stringOf, wordOf } from './tokens.js';

export interface FileReference {
  readonly path: string;
  readonly options: GivenOptions;
  /** Whether it is the bare name `stdin`, which a table may have too. */
  readonly isName: boolean;
  readonly hasAlias: boolean;
  readonly start: number;
  readonly end: number;
}

/** The text inside one pair of parentheses. */
interface Level {
  readonly takesFromAsArgument: boolean;
  isInFromClause: boolean;
}

const wordsOf = (text: string) => new Set(text.split(/\s+/));

/** As in `extract(year FROM '2024-01-31')`. */
const FUNCTIONS_WITH_FROM = wordsOf('EXTRACT OVERLAY SUBSTR SUBSTRING TRIM');
/** Statements in which a string after FROM is Spark's own. */
const OTHER_STATEMENTS = wordsOf('COPY LOAD SET SHOW');
const AFTER_FROM_CLAUSE = wordsOf(`SELECT WHERE GROUP HAVING ORDER SORT CLUSTER DISTRIBUTE LIMIT
  OFFSET WINDOW QUALIFY UNION EXCEPT MINUS INTERSECT VALUES INSERT |>`);
const AFTER_TABLE = wordsOf(`JOIN INNER LEFT RIGHT FULL CROSS NATURAL SEMI ANTI LATERAL ON USING
  PIVOT UNPIVOT , ) ;`);

export function fileReferencesIn(sql: string): FileReference[] {
  const { tokens } = scan(sql);
  if (OTHER_STATEMENTS.has(wordOf(tokens[0]))) return [];
  const references: FileReference[] = [];
  const outer: Level[] = [];
  let level: Level = { takesFromAsArgument: false, isInFromClause: false };
  let expectsTable = false;
  for (const [at, token] of tokens.entries()) {
    const [before, word] = [wordOf(tokens[at - 1]), wordOf(token)];
    const isFile = stringOf(token) !== undefined || word === 'STDIN';
    if (expectsTable && isFile) references.push(referenceAt(sql, tokens, at));
    expectsTable = false;
    if (word === '(' || word === '[') {
      outer.push(level);
      level = { takesFromAsArgument: FUNCTIONS_WITH_FROM.has(before), isInFromClause: false };
    } else if (word === ')' || word === ']') {
      level = outer.pop() ?? level;
    } else if (word === 'FROM') {
      expectsTable = !level.takesFromAsArgument && before !== 'DISTINCT' && before !== '.';
      level.isInFromClause ||= expectsTable;
    } else if (AFTER_FROM_CLAUSE.has(word) && before !== '.') {
      level.isInFromClause = false;
    } else {
      const isDescribed = at === 0 && (word === 'DESCRIBE' || word === 'DESC');
      expectsTable = isDescribed || word === 'JOIN' || (word === ',' && level.isInFromClause);
    }
  }
  return references;
}

function referenceAt(sql: string, tokens: readonly IToken[], at: number): FileReference {
  const path = stringOf(tokens[at]);
  const hasOptions = wordOf(tokens[at + 1]) === 'WITH' && wordOf(tokens[at + 2]) === '(';
  const last = hasOptions ? closingOf(sql, tokens, at + 2) : at;
  const next = wordOf(tokens[last + 1]);
  return {
    path: path ?? '-',
    options: optionsOf(sql, tokens.slice(at + 3, last)),
    isName: path === undefined,
    hasAlias: next !== '' && !AFTER_TABLE.has(next) && !AFTER_FROM_CLAUSE.has(next),
    start: tokens[at].startOffset,
    end: endOf(tokens[last]),
  };
}
