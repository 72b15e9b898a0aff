import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { SparkError } from '../errors/spark-error.js';
import { splitStatements } from '../parser/split.js';

export type ScriptSource =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'input' };

export interface ScriptStatement {
  readonly sql: string;
  /** Where it begins, for an error. None when it is all that `-e` or standard input holds. */
  readonly place?: string;
}

export async function readStatements(source: ScriptSource): Promise<ScriptStatement[]> {
  const script = await readScript(source);
  const statements = splitStatements(script);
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

async function readScript(source: ScriptSource): Promise<string> {
  if (source.kind === 'text') return source.text;
  const bytes = source.kind === 'file' ? await readBytes(source.path) : await buffer(process.stdin);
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
