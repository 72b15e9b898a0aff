import { fileCompressor } from '../../codecs/file-compression.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { OptionReader, RecordContext } from '../../functions/records/options.js';
import { concatenateBytes } from '../../types/bytes.js';
import type { StructType } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Batch } from '../../vector/batch.js';
import { detachBatch } from '../../vector/detach.js';
import { reserveForRest, type RowWriter, TextBuilder } from '../../vector/text-builder.js';
import { type PlainContext, plainContextOf } from '../context.js';
import type { FileWriter } from '../format.js';
import { type TaskKind, TaskQueue } from '../task-queue.js';
import type { TaskName } from '../tasks.js';
import { declaredEncoding, loadCharset, UTF8 } from './decode.js';
import { lineSeparatorOf } from './lines.js';

export interface LineFormat {
  readonly extension: string;
  readonly header?: string;
  readonly footer?: string;
  readonly schema: StructType;
  /** Gives the UTF-8 of a batch's lines. Other threads help only where the task has a name. */
  readonly encode: (input: LinesInput) => Uint8Array;
  readonly task?: TaskName;
}

export interface LinesInput extends PlainContext {
  readonly schema: StructType;
  readonly batch: Batch;
}

const COMPRESSED_EXTENSIONS = { gzip: '.gz', deflate: '.deflate' };
const LEAST_BATCHES_TO_SHARE = 8;

/** Writes a line for each row, as the options `lineSep`, `encoding` and `compression` say. */
export async function lineWriter(format: LineFormat, context: RecordContext): Promise<FileWriter> {
  const { extension, header, footer = '', schema, encode, task } = format;
  const { options, settings } = context;
  const ending = lineSeparatorOf(options) ?? '\n';
  const compression = compressionOf(options);
  const encoding = declaredEncoding(options) ?? UTF8;
  const transcode = await transcoderOf(encoding);
  const opening =
    (encoding === 'UTF-16' ? '\ufeff' : '') + (header === undefined ? '' : header + ending);
  const kind: TaskKind<LinesInput, Uint8Array> | undefined = task && {
    name: task,
    run: encode,
    leastToShare: LEAST_BATCHES_TO_SHARE,
    prepare: (input) => ({ ...input, batch: detachBatch(input.batch) }),
  };
  return {
    extension: extension + (compression ? COMPRESSED_EXTENSIONS[compression] : ''),
    startFile() {
      const compressor = compression && fileCompressor(compression);
      const queue = kind && new TaskQueue(kind, settings);
      const unwritten = opening === '' ? [] : [encodeUtf8(opening)];
      const joined = (lines: readonly Uint8Array[]) => {
        const parts = [...unwritten.splice(0), ...lines];
        return transcode(parts.length === 1 ? parts[0] : concatenateBytes(parts));
      };
      return {
        async push(batch) {
          const input = { ...plainContextOf(context), schema, batch };
          const bytes = joined(queue ? await queue.add(input) : [encode(input)]);
          return compressor?.push(bytes) ?? bytes;
        },
        async finish() {
          const bytes = joined([...((await queue?.finish()) ?? []), encodeUtf8(footer)]);
          return compressor?.finish(bytes) ?? bytes;
        },
      };
    },
  };
}

/** The text of each row, with a line ending after it. */
export function encodeLines(write: RowWriter, rowCount: number, options: OptionReader): Uint8Array {
  const ending = lineSeparatorOf(options) ?? '\n';
  const out = new TextBuilder();
  for (let row = 0; row < rowCount; row++) {
    reserveForRest(out, row, rowCount);
    write(out, row);
    out.text(ending);
  }
  return out.finish();
}

function compressionOf(options: OptionReader): 'gzip' | 'deflate' | undefined {
  const codec = (options.text('compression') ?? 'none').toLowerCase();
  if (codec === 'none' || codec === 'uncompressed') return undefined;
  if (codec === 'gzip' || codec === 'deflate') return codec;
  if (['bzip2', 'lz4', 'snappy', 'zstd'].includes(codec)) {
    throw notImplemented(`writing text compressed with ${codec}`);
  }
  const message = `There is no compression named '${codec}'. Use none, gzip or deflate.`;
  throw new SparkError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
}

/** Spark writes `?` for a character that the encoding lacks. Here the write fails. */
async function transcoderOf(encoding: string): Promise<(utf8: Uint8Array) => Uint8Array> {
  if (encoding === UTF8) return (utf8) => utf8;
  const charset = await loadCharset(encoding);
  return (utf8) => {
    const text = decodeUtf8(utf8);
    const bytes = charset.encode(text, true);
    if (bytes) return bytes;
    const lacking = Array.from(text).find((character) => !charset.encode(character, true));
    throw new Error(`the encoding ${encoding.toLowerCase()} has no character '${lacking}'`);
  };
}
