/** Spark's options for writing Parquet, as the library's properties. */
import type { WriterProperties } from 'parquet-wasm/esm';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { invalidOption, type RecordContext } from '../../../functions/records/options.js';
import { setting } from '../../../settings/settings.js';
import type { ParquetWasm } from './library.js';

interface Codec {
  readonly name: keyof ParquetWasm['Compression'];
  /** What the names of files have before `.parquet`. */
  readonly extension: string;
}

/** How pages are laid out. The rows that a reader gets depend on none of it. */
export interface PageOptions {
  readonly codec: Codec;
  readonly isVersion2: boolean;
  readonly usesDictionaries: boolean;
  readonly hasStatistics: boolean;
  readonly pageBytes: number;
  readonly dictionaryBytes: number;
}

const CODECS = new Map<string, Codec>([
  ['none', { name: 'UNCOMPRESSED', extension: '' }],
  ['uncompressed', { name: 'UNCOMPRESSED', extension: '' }],
  ['snappy', { name: 'SNAPPY', extension: '.snappy' }],
  ['gzip', { name: 'GZIP', extension: '.gz' }],
  ['zstd', { name: 'ZSTD', extension: '.zstd' }],
  ['brotli', { name: 'BROTLI', extension: '.br' }],
  ['lz4', { name: 'LZ4', extension: '.lz4hadoop' }],
  ['lz4_raw', { name: 'LZ4_RAW', extension: '.lz4raw' }],
]);
const VERSIONS = ['v1', 'PARQUET_1_0', 'v2', 'PARQUET_2_0'] as const;
const PAGE_BYTES = 2 ** 20;
/** A row group is small, so a column that outgrows this is better off with no dictionary. */
const DICTIONARY_BYTES = 2 ** 18;
const LARGEST_SIZE = 2 ** 31 - 1;

export function pageOptionsOf(context: RecordContext): PageOptions {
  const { options } = context;
  return {
    codec: codecOf(context),
    isVersion2: options.choice('parquet.writer.version', VERSIONS)?.includes('2') ?? false,
    usesDictionaries: options.flag('parquet.enable.dictionary') ?? true,
    hasStatistics: options.flag('parquet.column.statistics.enabled') ?? true,
    pageBytes: sizeOption('parquet.page.size', context) ?? PAGE_BYTES,
    dictionaryBytes: sizeOption('parquet.dictionary.page.size', context) ?? DICTIONARY_BYTES,
  };
}

export function sizeOption(name: string, { options }: RecordContext): number | undefined {
  const size = options.integer(name);
  if (size === undefined) return undefined;
  if (size <= 0) throw invalidOption(name, String(size), 'a positive number of bytes');
  return Math.min(size, LARGEST_SIZE);
}

/** Each step of the builder frees the one before it. The `plainColumns` get no dictionary. */
export function writerProperties(
  library: ParquetWasm,
  options: PageOptions,
  plainColumns: readonly string[],
): WriterProperties {
  const { Compression, EnabledStatistics, Encoding, WriterVersion } = library;
  return (
    plainColumns
      .reduce(
        (builder, name) => builder.setColumnDictionaryEnabled(name, false),
        new library.WriterPropertiesBuilder(),
      )
      .setCompression(Compression[options.codec.name])
      .setWriterVersion(options.isVersion2 ? WriterVersion.V2 : WriterVersion.V1)
      // The only one that INT96 shares with the bytes that stand in for it.
      .setEncoding(Encoding.PLAIN)
      .setDictionaryEnabled(options.usesDictionaries)
      .setStatisticsEnabled(
        options.hasStatistics ? EnabledStatistics.Chunk : EnabledStatistics.None,
      )
      .setDataPageSizeLimit(options.pageBytes)
      .setDictionaryPageSizeLimit(options.dictionaryBytes)
      .build()
  );
}

function codecOf({ options, settings }: RecordContext): Codec {
  const name =
    options.text('compression') ??
    options.text('parquet.compression') ??
    setting(settings, 'spark.sql.parquet.compression.codec');
  const codec = CODECS.get(name.toLowerCase());
  if (codec) return codec;
  if (name.toLowerCase() === 'lzo') throw notImplemented('writing Parquet compressed with LZO');
  const message = `There is no compression named '${name}'. Use one of ${[...CODECS.keys()].join(', ')}.`;
  throw new SparkError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
}
