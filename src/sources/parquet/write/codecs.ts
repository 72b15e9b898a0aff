import type { CompressionCodec } from 'hyparquet';
import { snappyCompressor } from 'hysnappy';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';

export interface Codec {
  readonly name: CompressionCodec;
  /** What the names of files have before `.parquet`. */
  readonly extension: string;
  compress(page: Uint8Array): Uint8Array;
}

/** The codec that Spark's option `compression` calls so. */
export async function loadCodec(name: string): Promise<Codec> {
  switch (name.toLowerCase()) {
    case 'none':
    case 'uncompressed':
      return { name: 'UNCOMPRESSED', extension: '', compress: (page) => page.slice() };
    case 'snappy':
      return { name: 'SNAPPY', extension: '.snappy', compress: snappyCompressor() };
    case 'gzip':
    case 'brotli':
    case 'lz4':
    case 'lz4_raw':
    case 'lzo':
    case 'zstd':
      throw notImplemented(`writing Parquet compressed with ${name}`);
    default: {
      const message = `There is no compression named '${name}'. Use snappy, gzip or none.`;
      throw new SparkError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
    }
  }
}
