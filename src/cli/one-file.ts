/** Writes a result as one file, in the format that its name says: COPY, `--output` and `.output`. */
import { appendFile, chmod, stat, writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { createGzip, type Gzip } from 'node:zlib';
import { compressionOfName, extensionOf, withoutCompression } from '../codecs/compressed-names.js';
import type { QueryResult } from '../dataframe/results/query-result.js';
import type { SparkSession } from '../dataframe/spark-session.js';
import { shownPath } from '../errors/secrets.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { contextOf } from '../formats/context.js';
import { optionsForName } from '../formats/extensions.js';
import { FORMATS } from '../formats/formats.js';
import { checkNames } from '../formats/schema.js';
import { invalidOption, OptionReader } from '../functions/records/options.js';
import { Files } from '../storage/files.js';
import { joinPath, nameOf, parentOf, schemeOf } from '../storage/path.js';
import { applySelection } from '../vector/reshape.js';
import type { GivenOptions } from './additions/index.js';
import { loadFormat, type Presentation } from './formats/index.js';
import { settingsIn } from './state.js';

type Chunks = AsyncIterable<Uint8Array>;

/** These are written as the command prints them, which is as spreadsheets and other tools read them. */
const TEXT_KINDS = new Map<string, Partial<Presentation>>([
  ['csv', { format: 'csv' }],
  ['tsv', { format: 'csv', delimiter: '\t' }],
  ['json', { format: 'json' }],
  ['jsonl', { format: 'json' }],
  ['ndjson', { format: 'json' }],
  ['md', { format: 'markdown' }],
  ['markdown', { format: 'markdown' }],
]);

/**
 * The file appears whole or not at all, in the place of any that is there.
 * @param copyOptions Those of COPY. With none, a name that says no format gets the printed one.
 */
export async function writeOneFile(
  result: QueryResult,
  path: string,
  presentation: Presentation,
  copyOptions?: GivenOptions,
): Promise<void> {
  const { format, ...options } = copyOptions ?? {};
  const kind = format?.toLowerCase() ?? extensionOf(withoutCompression(path));
  const binary = binaryFormatOf(kind);
  if (!binary && !TEXT_KINDS.has(kind) && copyOptions) {
    const message = `Cannot tell the format of ${shownPath(path)}. End its name in .parquet, .csv, .tsv, .json, .md or .arrow, or add (FORMAT csv).`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const chunks = binary
    ? await encoded(result, binary, options)
    : printed(result, withTextOptions({ ...presentation, ...TEXT_KINDS.get(kind) }, options));
  const files = new Files(result.settings);
  await naming(path, () => replaceFile(files, files.resolve(path), compressed(chunks, path)));
}

/** Empties the file for `.output`, and gives its whole path. */
export async function startTranscript(path: string, spark: SparkSession): Promise<string> {
  if (binaryFormatOf(extensionOf(path)) || compressionOfName(path) || schemeOf(path)) {
    const message = '.output adds text to a local file. For this one, use .once or COPY.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const files = new Files(settingsIn(spark));
  const resolved = files.resolve(path);
  await files.checkAccess(resolved);
  await naming(path, () => writeFile(resolved, ''));
  return resolved;
}

export function addToTranscript(
  result: QueryResult,
  path: string,
  presentation: Presentation,
): Promise<void> {
  const chunks = printed(result, { ...presentation, ...TEXT_KINDS.get(extensionOf(path)) });
  return naming(path, async () => {
    for await (const chunk of chunks) await appendFile(path, chunk);
  });
}

function binaryFormatOf(kind: string): string | undefined {
  return TEXT_KINDS.has(kind)
    ? undefined
    : (optionsForName(`a.${kind}`)?.format as string | undefined);
}

function withTextOptions(presentation: Presentation, given: GivenOptions): Presentation {
  refuseOthers(given, presentation.format === 'csv' ? ['header', 'delimiter', 'delim', 'sep'] : []);
  const options = new OptionReader(given);
  const written = options.text('delimiter') ?? options.text('delim') ?? options.text('sep');
  const delimiter = written?.replace('\\t', '\t') ?? presentation.delimiter;
  if (delimiter !== undefined && !/^[^"\r\n]+$/.test(delimiter)) {
    throw invalidOption('delimiter', delimiter, 'text with no quote or line break');
  }
  return { ...presentation, delimiter, omitsHeader: options.flag('header') === false };
}

function refuseOthers(given: GivenOptions, known: readonly string[]): void {
  const other = Object.keys(given).find((name) => !known.includes(name));
  if (other !== undefined) throw notImplemented(`the option ${other} in a COPY to this format`);
}

async function* printed(result: QueryResult, presentation: Presentation): Chunks {
  const textOf = await loadFormat(presentation.format);
  for await (const text of textOf(result, { ...presentation, isForFile: true })) {
    yield Buffer.from(typeof text === 'string' ? text : text.styled);
  }
}

async function encoded(
  { schema, settings, batches }: QueryResult,
  name: string,
  options: GivenOptions,
): Promise<Chunks> {
  refuseOthers(options, [
    'compression',
    ...Object.keys(options).filter((key) => key.includes('.')),
  ]);
  checkNames(schema, 'the file', settings);
  const format = await FORMATS.get(name)?.();
  const writer = await format?.writer?.(schema, contextOf(options, settings));
  if (!writer) throw notImplemented(`writing ${name} files`);
  return (async function* () {
    const encoder = await writer.startFile();
    for await (const batch of batches) {
      if (batch.rowCount > 0) yield await encoder.push(applySelection(batch));
    }
    yield await encoder.finish();
  })();
}

function compressed(chunks: Chunks, path: string): Chunks {
  const compression = compressionOfName(path);
  if (compression === undefined) return chunks;
  if (compression !== 'gzip')
    throw notImplemented(`writing one file with ${compression} compression`);
  return Readable.from(chunks).compose<Gzip>(createGzip());
}

/** A local file is written beside its place and renamed, so the query may read the old one. */
async function replaceFile(files: Files, path: string, chunks: Chunks): Promise<void> {
  // An object store shows a file only once it is complete.
  if (schemeOf(path) !== undefined) return fill(files, path, chunks);
  await files.checkAccess(path);
  const old = await stat(path).catch(() => undefined);
  if (old?.isDirectory()) throw new Error('it is a folder');
  // Such as /dev/stdout.
  if (old && !old.isFile()) return writeFile(path, chunks);
  const real = await files.realPath(path);
  const draft = joinPath(
    parentOf(real),
    `.${nameOf(real).slice(0, 50)}.${crypto.randomUUID()}.tmp`,
  );
  try {
    await fill(files, draft, chunks, () => old && chmod(draft, old.mode));
    await files.rename([draft, real]);
  } catch (error) {
    await files.removeFiles([draft]).catch(() => undefined);
    throw error;
  }
}

async function fill(
  files: Files,
  path: string,
  chunks: Chunks,
  onCreated?: () => unknown,
): Promise<void> {
  const sink = await files.create(path);
  try {
    await onCreated?.();
    for await (const chunk of chunks) if (chunk.length > 0) await sink.write(chunk);
  } catch (error) {
    await sink.abort();
    throw error;
  }
  await sink.close();
}

async function naming(path: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
  } catch (cause) {
    if (cause instanceof SparkError || !(cause instanceof Error)) throw cause;
    const message = `Cannot write ${shownPath(path)}: ${cause.message}.`;
    throw new SparkError('TASK_WRITE_FAILED', message, { cause });
  }
}
