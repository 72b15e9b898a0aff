import { fileCompressor } from '../../codecs/file-compression.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { OptionReader } from '../../functions/records/options.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { FileWriter } from '../format.js';
import { declaredEncoding, loadCharset, UTF8 } from './decode.js';
import { lineSeparatorOf } from './lines.js';

export interface LineFormat {
  readonly extension: string;
  readonly header?: string;
  readonly footer?: string;
  readonly lineOf: (row: Value[]) => string;
}

const COMPRESSED_EXTENSIONS = { gzip: '.gz', deflate: '.deflate' };

/** Writes a line for each row, as the options `lineSep`, `encoding` and `compression` say. */
export async function lineWriter(format: LineFormat, options: OptionReader): Promise<FileWriter> {
  const { extension, header, footer = '', lineOf } = format;
  const ending = lineSeparatorOf(options) ?? '\n';
  const compression = compressionOf(options);
  const encoding = declaredEncoding(options) ?? UTF8;
  const encode = await encoderOf(encoding);
  const opening =
    (encoding === 'UTF-16' ? '\ufeff' : '') + (header === undefined ? '' : header + ending);
  return {
    extension: extension + (compression ? COMPRESSED_EXTENSIONS[compression] : ''),
    startFile() {
      const compressor = compression && fileCompressor(compression);
      let unwritten = opening;
      return {
        push(batch) {
          const bytes = encode(unwritten + rowsOf(batch).map(lineOf).join(ending) + ending);
          unwritten = '';
          return compressor?.push(bytes) ?? bytes;
        },
        finish: () => compressor?.finish(encode(unwritten + footer)) ?? encode(unwritten + footer),
      };
    },
  };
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
async function encoderOf(encoding: string): Promise<(text: string) => Uint8Array> {
  if (encoding === UTF8) return encodeUtf8;
  const charset = await loadCharset(encoding);
  return (text) => {
    const bytes = charset.encode(text, true);
    if (bytes) return bytes;
    const lacking = Array.from(text).find((character) => !charset.encode(character, true));
    throw new Error(`the encoding ${encoding.toLowerCase()} has no character '${lacking}'`);
  };
}
