import { createToken, EOF, type IToken, Lexer, tokenMatcher, type TokenType } from 'chevrotain';

/** Only the words that the rules mention. All the others reach them as `name`. */
const KEYWORDS = [
  ...['ADD', 'AFTER', 'AGGREGATE', 'ALL', 'ALTER', 'ANALYZE', 'AND', 'ANTI', 'ANY', 'ARRAY', 'AS'],
  ...['ASC', 'BETWEEN', 'BINDING', 'BOTH', 'BUCKET', 'BUCKETS', 'BY', 'CACHE', 'CASCADE', 'CASE'],
  ...['CAST', 'CATALOG', 'CATALOGS', 'CHANGE', 'CLEAR', 'CLUSTER', 'CLUSTERED', 'CODEGEN'],
  ...['COLUMN', 'COLUMNS', 'COMMENT', 'COMPENSATION', 'COMPUTE', 'CONTAINS', 'COST', 'CREATE'],
  ...['CROSS', 'CUBE', 'CURRENT', 'DATA', 'DATABASE', 'DATABASES', 'DBPROPERTIES', 'DECLARE'],
  ...['DEFAULT', 'DELETE', 'DESC', 'DESCRIBE', 'DETERMINISTIC', 'DIRECTORY', 'DISTINCT'],
  ...['DISTRIBUTE', 'DIV', 'DROP', 'ELSE', 'END', 'ESCAPE', 'EVOLUTION', 'EXCEPT', 'EXCLUDE'],
  ...['EXECUTE', 'EXISTS', 'EXPLAIN', 'EXTEND', 'EXTENDED', 'EXTERNAL', 'EXTRACT', 'FALSE'],
  ...['FILTER', 'FIRST', 'FOLLOWING', 'FOR', 'FORMATTED', 'FROM', 'FULL', 'FUNCTION', 'FUNCTIONS'],
  ...['GLOBAL', 'GROUP', 'GROUPING', 'HAVING', 'IF', 'IGNORE', 'ILIKE', 'IMMEDIATE', 'IN'],
  ...['INCLUDE', 'INNER', 'INSERT', 'INTERSECT', 'INTERVAL', 'INTO', 'IS', 'JOIN', 'JSON'],
  ...['BEGIN', 'ATOMIC', 'CONDITION', 'CONTINUE', 'DO', 'ELSEIF', 'EXIT', 'FOUND', 'HANDLER'],
  ...['ITERATE', 'LEAVE', 'LOOP', 'REPEAT', 'SQLEXCEPTION', 'SQLSTATE', 'UNTIL', 'VALUE', 'WHILE'],
  ...['QUALIFY', 'VOLUME'],
  ...[
    'COPY',
    'COPY_OPTIONS',
    'FILEFORMAT',
    'FILES',
    'FOREIGN',
    'FORMAT_OPTIONS',
    'PATTERN',
    'REFERENCES',
  ],
  ...['COLLATE', 'COLLATION', 'GEOGRAPHY', 'GEOMETRY'],
  ...['KEY', 'PRIMARY'],
  ...['LANGUAGE', 'LAST', 'LATERAL', 'LAZY', 'LEADING', 'LEFT', 'LEVEL', 'LIKE', 'LIMIT', 'LOCAL'],
  ...['LOCATION', 'MAP', 'MAX', 'MERGE', 'MINUS', 'MSCK', 'NAME', 'NAMESPACE', 'NAMESPACES'],
  ...['NATURAL', 'NONE', 'NOT', 'NULL', 'NULLS', 'OF', 'OFFSET', 'ON', 'OPTIONS', 'OR', 'ORDER'],
  ...['OUT', 'OUTER', 'OVER', 'OVERLAY', 'OVERWRITE', 'PARTITION', 'PARTITIONED', 'PARTITIONS'],
  ...['PERCENT', 'PIVOT', 'PLACING', 'POSITION', 'PRECEDING', 'PROPERTIES', 'PURGE', 'QUERY'],
  ...['RANGE', 'READS', 'RECOVER', 'RECURSION', 'RECURSIVE', 'REFRESH', 'REGEXP', 'RENAME'],
  ...['REPAIR', 'REPEATABLE', 'REPLACE', 'RESET', 'RESPECT', 'RESTRICT', 'RETURN', 'RETURNS'],
  ...['RIGHT', 'RLIKE', 'ROLLUP', 'ROW', 'ROWS', 'SCHEMA', 'SCHEMAS', 'SELECT', 'SEMI', 'SERDE'],
  ...['SERDEPROPERTIES', 'SET', 'SETS', 'SHOW', 'SINGLE', 'SOME', 'SORT', 'SORTED', 'SQL'],
  ...['STATISTICS', 'STRUCT', 'SUBSTR', 'SUBSTRING', 'SYNC', 'SYSTEM_TIME', 'SYSTEM_VERSION'],
  ...['TABLE', 'TABLES', 'TABLESAMPLE', 'TBLPROPERTIES', 'TEMP', 'TEMPORARY', 'THEN', 'TIME'],
  ...['TIMESTAMP', 'TO', 'TRAILING', 'TRIM', 'TRUE', 'TRUNCATE', 'TRY_CAST', 'TYPE'],
  ...['UNBOUNDED', 'UNCACHE', 'UNION', 'UNKNOWN', 'UNPIVOT'],
  ...['UNSET', 'UPDATE', 'USE', 'USING', 'VALUES', 'VAR', 'VARIABLE', 'VERSION', 'VIEW', 'VIEWS'],
  ...['WHEN', 'WHERE', 'WINDOW', 'WITH', 'WITHIN', 'WITHOUT', 'ZONE'],
  ...[
    'ALWAYS',
    'APPLY',
    'AUTO',
    'CHECK',
    'CLONE',
    'CONSTRAINT',
    'CONVERT',
    'DEEP',
    'DELTA',
    'DETAIL',
  ],
  ...['DRY', 'GENERATED', 'HISTORY', 'IDENTITY', 'INCREMENT', 'LITE', 'MATCHED', 'NO'],
  ...['OPTIMIZE', 'REORG', 'RESTORE', 'RETAIN', 'RUN', 'SHALLOW', 'SOURCE', 'START'],
  ...['TARGET', 'VACUUM', 'ZORDER'],
] as const;

/** Longer symbols come first. `>>` is two tokens, so that `ARRAY<ARRAY<INT>>` can close twice. */
const SYMBOLS = [
  ...['<=>', '/*+', '*/', '<>', '<=', '<<', '>=', '==', '=>', '!=', '!>', '!<', '->', '::', '||'],
  ...['|>', '(', ')', '[', ']', ',', '.', ';', ':', '?', '=', '<', '>', '+', '-', '*', '/', '%'],
  ...['~', '&', '|', '^', '!', '@'],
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

// `createToken` goes over all the members of a category for each new one, which for these many
// adds a tenth to the start of a process. The lexer completes plain token types in one pass.

export const KEYWORD_TOKENS = KEYWORDS.map((word): TokenType => ({
  name: word,
  PATTERN: Lexer.NA,
  CATEGORIES: [name],
}));

export const SYMBOL_TOKENS = SYMBOLS.map((symbol): TokenType => ({
  name: symbol,
  PATTERN: symbol,
  CATEGORIES: [anything],
}));

export const TOKENS = {
  ...Object.fromEntries([...KEYWORD_TOKENS, ...SYMBOL_TOKENS].map((type) => [type.name, type])),
  ...CLASSES,
} as Readonly<Record<TokenName, TokenType>>;

/** Whether the rules may call a token by that name: `SELECT` is also a `name`, and `anything`. */
export function isA(token: IToken, name: TokenName): boolean {
  return tokenMatcher(token, TOKENS[name]);
}

export function isTokenClass(type: TokenType): boolean {
  return type === EOF || Object.hasOwn(CLASSES, type.name);
}
