import { readFile } from 'node:fs/promises';
import { SparkError } from '../errors/spark-error.js';
import { splitStatements } from '../parser/split.js';
import { isDatabricks } from '../settings/dialect.js';
import { isNotebook, Notebook } from './notebook.js';
import type { Pair } from './options.js';
import { takeInputAsScript } from './piped-input.js';
import { isComplete, isShellCommand } from './shell/syntax.js';

export type ScriptSource =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'input' };

export interface ScriptStatement {
  /** SQL, or a command such as `.mode csv`. */
  readonly sql: string;
  /** Where it begins, for an error. None when it is all that `-e` or standard input holds. */
  readonly place?: string;
}

/** Under the Databricks dialect a file may be a notebook, whose widgets take the values of `settings`. */
export async function readStatements(
  source: ScriptSource,
  settings: readonly Pair[] = [],
): Promise<ScriptStatement[]> {
  const script = await readScript(source);
  if (isDatabricks({ values: new Map(settings) }) && isNotebook(script)) {
    const notebook = new Notebook(settings, (path) => readScript({ kind: 'file', path }));
    return notebook.statements(script, source.kind === 'file' ? source.path : 'the notebook');
  }
  const statements = splitScript(script);
  let offset = 0;
  let line = 1;
  return statements.map((sql, position) => {
    const start = script.indexOf(sql, offset);
    line += countLineFeeds(script.slice(offset, start));
    const place = source.kind === 'file' ? `${source.path}:${line}` : `line ${line}`;
    line += countLineFeeds(sql);
    offset = start + sql.length;
    if (source.kind !== 'file' && statements.length === 1) return { sql };
    return { sql, place: `statement ${position + 1}, which begins at ${place}` };
  });
}

/** A line that starts with a dot, between two statements, is a command and needs no semicolon. */
function splitScript(script: string): string[] {
  const parts: string[][] = [];
  let start = 0;
  for (const { 0: line, index } of script.matchAll(/^[ \t]*\..*/gm)) {
    const before = script.slice(start, index);
    if (!isShellCommand(line) || !isComplete(before)) continue;
    parts.push(splitStatements(before), [line.trim()]);
    start = index + line.length;
  }
  return [...parts.flat(), ...splitStatements(script.slice(start))];
}

async function readScript(source: ScriptSource): Promise<string> {
  if (source.kind === 'text') return source.text;
  const bytes = source.kind === 'file' ? await readBytes(source.path) : await takeInputAsScript();
  // The decoder drops a byte order mark.
  return new TextDecoder().decode(bytes);
}

async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new SparkError('PATH_NOT_FOUND', `There is no file at ${path}.`);
    throw new SparkError('INVALID_ARGUMENT', `Cannot read ${path}: ${message}.`, { cause });
  }
}

function countLineFeeds(text: string): number {
  return text.split('\n').length - 1;
}
