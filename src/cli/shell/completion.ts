import type { IToken } from 'chevrotain';
import type { Catalog } from '../../dataframe/catalog/catalog.js';
import { allKeywords } from '../../parser/keyword-list.js';
import { endOf, scan } from '../../parser/lexer.js';
import { isA, TOKENS } from '../../parser/tokens.js';
import { quoteIfNeeded } from '../../types/data-type.js';
import { COMMAND_NAMES } from './commands.js';
import type { Draft } from './draft.js';
import { functionNames } from './function-help.js';
import { isOpenQuote, isShellCommand } from './syntax.js';

/** Each candidate can take the place of the text from `start` to the cursor. */
export interface Completions {
  readonly start: number;
  readonly candidates: readonly string[];
}

/** A table that a statement reads, with the names by which the statement may call it. */
interface Mention {
  readonly table: string;
  readonly names: readonly string[];
}

const BEFORE_TABLE = /^(from|join|table|view|into|update|describe|desc|using)$/i;
const ENDS_TABLE_LIST = /^(select|where|group|order|having|limit|window)$/i;

/** What can follow at the cursor, the likeliest kind first. */
export async function completionsOf(draft: Draft, catalog: Catalog): Promise<Completions> {
  const before = draft.text.slice(0, draft.cursor);
  const isCommand = isShellCommand(before) || before === '.';
  if (isCommand && !/\s/.test(before)) return matching(before, 0, COMMAND_NAMES);
  const start = startOfName(before);
  if (start === undefined) return { start: 0, candidates: [] };
  const typed = before.slice(start);
  if (!isCommand) return matching(typed, start, await namesAt(draft.text, start, typed, catalog));
  if (before.startsWith('.help ')) return matching(typed, start, functionNames());
  return matching(typed, start, before.startsWith('.schema ') ? await tableNames(catalog) : []);
}

function matching(typed: string, start: number, names: readonly string[]): Completions {
  const plain = (name: string) => name.replace(/^`/, '').toLowerCase();
  const candidates = names.filter((name) => plain(name).startsWith(plain(typed)));
  return { start, candidates: [...new Set(candidates)] };
}

/** Where the name at the end of the text begins. There is none in a string or a comment. */
function startOfName(text: string): number | undefined {
  const { tokens, openComment } = scan(text);
  const last = tokens.find(isOpenQuote) ?? tokens.at(-1);
  if (!last || openComment) return undefined;
  if (isOpenQuote(last)) return last.image === '`' ? last.startOffset : undefined;
  const rest = text.slice(endOf(last));
  if (rest.slice(rest.lastIndexOf('\n') + 1).includes('--')) return undefined;
  return rest === '' && isName(last) ? last.startOffset : text.length;
}

async function namesAt(
  text: string,
  start: number,
  typed: string,
  catalog: Catalog,
): Promise<string[]> {
  // Without the unfinished name, whose open backtick would hide all that follows.
  const tokens = statementAt(text.slice(0, start) + text.slice(start).replace(typed, ' '), start);
  const earlier = tokens.filter((token) => token.startOffset < start);
  const mentions = mentionsIn(tokens);
  const [qualifier, dot] = [earlier.at(-2), earlier.at(-1)];
  if (qualifier && dot?.image === '.') {
    if (expectsTable(earlier.slice(0, -2))) return tableNames(catalog, qualifier.image);
    const named = mentions.filter(({ names }) => names.includes(qualifier.image.toLowerCase()));
    return columnNames(catalog, named.length > 0 ? named.map(tableOf) : [qualifier.image]);
  }
  if (expectsTable(earlier))
    return [...(await tableNames(catalog)), ...(await databaseNames(catalog))];
  if (/^use$/i.test(earlier.at(-1)?.image ?? '')) return databaseNames(catalog);
  const keywords = allKeywords().map((word) => (/^[a-z]/.test(typed) ? word.toLowerCase() : word));
  if (earlier.length === 0) return keywords;
  const tables = await tableNames(catalog);
  // People type the select list before FROM.
  const columns = await columnNames(catalog, mentions.length > 0 ? mentions.map(tableOf) : tables);
  return typed === '' ? columns : [...columns, ...tables, ...keywords, ...functionNames()];
}

function statementAt(text: string, position: number): IToken[] {
  const { tokens } = scan(text);
  const isEnd = ({ tokenType }: IToken) => tokenType === TOKENS[';'];
  const start = tokens.findLastIndex((token) => isEnd(token) && token.startOffset < position) + 1;
  const end = tokens.findIndex((token, at) => at >= start && isEnd(token));
  return tokens.slice(start, end < 0 ? undefined : end);
}

/** After a word such as FROM, or after a comma in its list. */
function expectsTable(earlier: readonly IToken[]): boolean {
  const last = earlier.at(-1)?.image ?? '';
  if (/^desc$/i.test(last)) return earlier.length === 1;
  if (last !== ',') return BEFORE_TABLE.test(last);
  const clause = earlier.findLast(
    ({ image }) => /^from$/i.test(image) || image === '(' || ENDS_TABLE_LIST.test(image),
  );
  return /^from$/i.test(clause?.image ?? '');
}

function mentionsIn(tokens: readonly IToken[]): Mention[] {
  return tokens.flatMap((first, start) => {
    if (!isName(first) || !expectsTable(tokens.slice(0, start))) return [];
    let last = start;
    while (tokens[last + 1]?.image === '.' && isName(tokens[last + 2])) last += 2;
    const alias = tokens.at(/^as$/i.test(tokens[last + 1]?.image ?? '') ? last + 2 : last + 1);
    const table = tokens.slice(start, last + 1).map(({ image }) => image);
    const names = [tokens[last], alias ?? first].map(({ image }) => image.toLowerCase());
    return { table: table.join(''), names };
  });
}

function tableOf({ table }: Mention): string {
  return table;
}

function isName(token: IToken | undefined): boolean {
  return token !== undefined && isA(token, 'name');
}

/** What is half typed may name nothing, and then there is nothing to offer. */
async function namesOf(listing: Promise<readonly { name: string }[]>): Promise<string[]> {
  return (await listing.catch(() => [])).map(({ name }) => quoteIfNeeded(name));
}

function tableNames(catalog: Catalog, database?: string): Promise<string[]> {
  const tables = catalog.listTables(database);
  return namesOf(tables.then((all) => all.filter((table) => !(database && table.isTemporary))));
}

function databaseNames(catalog: Catalog): Promise<string[]> {
  return namesOf(catalog.listDatabases());
}

async function columnNames(catalog: Catalog, tables: readonly string[]): Promise<string[]> {
  return (await Promise.all(tables.map((table) => namesOf(catalog.listColumns(table))))).flat();
}
