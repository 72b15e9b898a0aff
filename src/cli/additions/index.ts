/**
 * What the command and the playground add to Spark's SQL: files in the place of tables, SUMMARIZE
 * and COPY … TO. This folder asks nothing of Node, and uses only a session's public methods.
 */
import type { IToken } from 'chevrotain';
import type { DataFrame } from '../../dataframe/data-frame.js';
import type { ActionOptions } from '../../dataframe/results/actions.js';
import type { SparkSession } from '../../dataframe/spark-session.js';
import { shownPath } from '../../errors/secrets.js';
import { endOf, scan } from '../../parser/lexer.js';
import { backquoted } from '../../types/data-type.js';
import { type FileReference, fileReferencesIn } from './file-references.js';
import { summarized } from './summarize.js';
import { closingOf, type GivenOptions, misplaced, optionsOf, stringOf, wordOf } from './tokens.js';
import { viewNameFor } from './view-names.js';

export type { GivenOptions };

export interface Host {
  readonly spark: SparkSession;
  /** Reads what `FROM 'path' WITH (options)` names. The bare name `stdin` has the path `-`. */
  open(path: string, options: GivenOptions): Promise<DataFrame>;
}

export interface Prepared {
  /** A command has begun to run. A query has not. */
  readonly frame: DataFrame;
  /** For COPY: the one file that the host must write the rows to. */
  readonly target?: { readonly path: string; readonly options: GivenOptions };
}

const FROM_FIRST_WORDS = new Set(['SELECT', 'INSERT', '|>']);
const QUERY_STARTS = new Set(['SELECT', 'WITH', 'FROM', 'VALUES', 'TABLE', '(']);

/** One statement, with the additions or without. Each file that it names becomes a temporary view. */
export async function prepare(sql: string, host: Host, options?: ActionOptions): Promise<Prepared> {
  const { tokens } = scan(sql);
  const [first, second] = [wordOf(tokens[0]), wordOf(tokens[1])];
  if (first === 'COPY' && second !== 'INTO') return prepareCopy(sql, tokens, host, options);
  if (first === 'SUMMARIZE') {
    const { frame } = await prepareSource(sql, tokens.slice(1), host, options);
    return { frame: await summarized(frame, options) };
  }
  const text = (lacksSelect(tokens) ? 'SELECT * ' : '') + (await withViews(sql, tokens, host));
  return { frame: host.spark.sql(text, undefined, options) };
}

/** Spark takes `FROM t` alone, but not `FROM t WHERE …`. */
function lacksSelect(tokens: readonly IToken[]): boolean {
  let depth = 0;
  const outer = tokens.map(wordOf).filter((word) => {
    depth += Number(word === '(') - Number(word === ')');
    return depth === 0;
  });
  return outer[0] === 'FROM' && !outer.some((word) => FROM_FIRST_WORDS.has(word));
}

/** `COPY (query) TO 'path' (options)`, or the same with a table or a file in the query's place. */
async function prepareCopy(
  sql: string,
  tokens: readonly IToken[],
  host: Host,
  options?: ActionOptions,
): Promise<Prepared> {
  const isQuery = wordOf(tokens[1]) === '(';
  const to = isQuery
    ? closingOf(sql, tokens, 1) + 1
    : tokens.findIndex((token, at) => at > 1 && wordOf(token) === 'TO');
  const path = stringOf(tokens[to + 1]);
  if (wordOf(tokens[to]) !== 'TO' || path === undefined) {
    throw misplaced(sql, tokens[to], "Expected COPY (query) TO 'file', or COPY table TO 'file'.");
  }
  const start = to + (wordOf(tokens[to + 2]) === 'WITH' ? 3 : 2);
  const end = wordOf(tokens[start]) === '(' ? closingOf(sql, tokens, start) + 1 : to + 2;
  if (end < tokens.length) {
    throw misplaced(sql, tokens[end], 'Expected options in parentheses, such as (HEADER false).');
  }
  const target = { path, options: optionsOf(sql, tokens.slice(start + 1, end - 1)) };
  const source = isQuery ? tokens.slice(2, to - 1) : tokens.slice(1, to);
  return { ...(await prepareSource(sql, source, host, options)), target };
}

/** A query, a table's name or a file. Whatever else is written there fails as a table's name. */
function prepareSource(
  sql: string,
  tokens: readonly IToken[],
  host: Host,
  options?: ActionOptions,
): Promise<Prepared> {
  if (tokens.length === 0) throw misplaced(sql, undefined, 'Expected a query, a table or a file.');
  const text = sql.slice(tokens[0].startOffset, endOf(tokens[tokens.length - 1]));
  const first = wordOf(tokens[0]);
  const isQuery = QUERY_STARTS.has(first) || (first === 'SUMMARIZE' && tokens.length > 1);
  return prepare(isQuery ? text : `SELECT * FROM ${text}`, host, options);
}

/** The statement, with the name of a view in the place of each file. */
async function withViews(sql: string, tokens: readonly IToken[], host: Host): Promise<string> {
  const { catalog } = host.spark;
  const qualifiers = new Set(tokens.filter((_, at) => tokens[at + 1]?.image === '.').map(wordOf));
  const definesInput = tokens.some(
    (token, at) =>
      wordOf(token) === 'STDIN' &&
      wordOf(tokens[at + 2]) === '(' &&
      wordOf(tokens[at + 1]) === 'AS',
  );
  let [rewritten, position] = ['', 0];
  for (const reference of fileReferencesIn(sql)) {
    if (reference.isName && (definesInput || (await catalog.tableExists('stdin')))) continue;
    const view = backquoted(viewOf(reference));
    await (await host.open(reference.path, reference.options)).createOrReplaceTempView(view);
    // As in DuckDB, `sales.qty` is a column of 'sales.csv'.
    const alias = viewNameFor(reference.path);
    const needsAlias = !reference.hasAlias && qualifiers.has(alias.toUpperCase());
    rewritten += sql.slice(position, reference.start) + view + (needsAlias ? ` AS ${alias}` : '');
    position = reference.end;
  }
  return rewritten + sql.slice(position);
}

/**
 * The path, where that tells the view from all others. Names ignore case and are shown in errors,
 * so a digest stands for capitals, options and secrets.
 */
function viewOf({ path, options, isName }: FileReference): string {
  if (isName) return 'stdin';
  const shown = shownPath(path).replaceAll('${', '{');
  if (shown === path.toLowerCase() && shown === path && Object.keys(options).length === 0) {
    return path;
  }
  let digest = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(JSON.stringify([path, options]))) {
    digest = Math.imul(digest ^ byte, 0x01000193);
  }
  return `${shown} #${(digest >>> 0).toString(36)}`;
}
