import { createToken, EOF, Lexer, type TokenType } from 'chevrotain';

/** Only the words that the rules mention. All the others reach them as `name`. */
const KEYWORDS = [
  ...[
    'AGGREGATE',
    'ALL',
    'AND',
    'ANTI',
    'ANY',
    'ARRAY',
    'AS',
    'ASC',
    'BETWEEN',
    'BOTH',
    'BUCKET',
    'BY',
  ],
  ...['CACHE', 'CASE', 'CAST', 'CLEAR', 'CLUSTER', 'CODEGEN', 'COMMENT', 'COST', 'CREATE'],
  ...['CROSS', 'CUBE', 'CURRENT', 'DEFAULT', 'DESC', 'DISTINCT', 'DISTRIBUTE', 'DIV', 'DROP'],
  ...['ELSE', 'END', 'ESCAPE', 'EXCEPT', 'EXCLUDE', 'EXISTS', 'EXPLAIN', 'EXTENDED', 'EXTERNAL'],
  ...[
    'EXTEND',
    'EXTRACT',
    'FALSE',
    'FILTER',
    'FIRST',
    'FOLLOWING',
    'FOR',
    'FORMATTED',
    'FROM',
    'FULL',
  ],
  ...['GLOBAL', 'GROUP', 'GROUPING', 'HAVING', 'IF', 'IGNORE', 'ILIKE', 'IN', 'INCLUDE', 'INNER'],
  ...['INSERT', 'INTERSECT', 'INTERVAL', 'INTO', 'IS', 'JOIN', 'LAST', 'LATERAL', 'LAZY'],
  ...['LEADING', 'LEFT', 'LEVEL', 'LIKE', 'LIMIT', 'LOCAL', 'LOCATION', 'MAP', 'MAX', 'MINUS'],
  ...['NAME', 'NATURAL', 'NOT', 'NULL', 'NULLS', 'OF', 'OFFSET', 'ON', 'OPTIONS', 'OR', 'ORDER'],
  ...['OUT', 'OUTER', 'OVER', 'OVERLAY', 'OVERWRITE', 'PARTITION', 'PARTITIONED', 'PERCENT'],
  ...['PIVOT', 'PLACING', 'POSITION', 'PRECEDING', 'PURGE', 'RANGE', 'RECURSION', 'RECURSIVE'],
  ...['REGEXP', 'REPEATABLE', 'REPLACE', 'RESET', 'RESPECT', 'RIGHT', 'RLIKE', 'ROLLUP', 'ROW'],
  ...['ROWS', 'SELECT', 'SEMI', 'SET', 'SETS', 'SOME', 'SORT', 'STRUCT', 'SUBSTR', 'SUBSTRING'],
  ...['TABLE', 'TABLESAMPLE', 'TBLPROPERTIES', 'TEMP', 'TEMPORARY', 'THEN', 'TIME', 'TO'],
  ...['TRAILING', 'TRIM', 'TRUE', 'TRY_CAST', 'UNBOUNDED', 'UNCACHE', 'UNION', 'UNKNOWN'],
  ...['UNPIVOT', 'USING', 'VALUES', 'VIEW', 'WHEN', 'WHERE', 'WINDOW', 'WITH', 'WITHIN'],
  ...['SINGLE', 'WITHOUT', 'ZONE'],
] as const;

/** Longer symbols come first. `>>` is two tokens, so that `ARRAY<ARRAY<INT>>` can close twice. */
const SYMBOLS = [
  ...['<=>', '/*+', '*/', '<>', '<=', '<<', '>=', '==', '=>', '!=', '!>', '!<', '->', '::', '||'],
  ...['|>', '(', ')', '[', ']', ',', '.', ';', ':', '?', '=', '<', '>', '+', '-', '*', '/', '%'],
  ...['~', '&', '|', '^', '!'],
] as const;

function category(name: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: Lexer.NA, categories });
}

const anything = category('anything');
/** Spark reserves no word by default, so every keyword is a name too. */
const name = category('name', anything);
const number = category('number', anything);

const CLASSES = {
  anything,
  name,
  number,
  string: category('string', anything),
  integer: category('integer', number),
  /** `DAY`, `HOURS` and the other units of an interval. */
  timeUnit: category('timeUnit', name),
  end: EOF,
};

export type Keyword = (typeof KEYWORDS)[number];

/** How the rules refer to a token: a keyword, a symbol, or a class such as `name`. */
export type TokenName = Keyword | (typeof SYMBOLS)[number] | keyof typeof CLASSES;

export const KEYWORD_TOKENS = KEYWORDS.map((word) => category(word, name));

export const SYMBOL_TOKENS = SYMBOLS.map((symbol) =>
  createToken({ name: symbol, pattern: symbol, categories: anything }),
);

export const TOKENS = {
  ...Object.fromEntries([...KEYWORD_TOKENS, ...SYMBOL_TOKENS].map((type) => [type.name, type])),
  ...CLASSES,
} as Readonly<Record<TokenName, TokenType>>;

export function isTokenClass(type: TokenType): boolean {
  return type === EOF || Object.hasOwn(CLASSES, type.name);
}
