import type { CompressionCodec } from 'hyparquet';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { snappy } from '../../../codecs/snappy.js';

export interface Codec {
  readonly name: CompressionCodec;
  /** What the names of files have before `.parquet`. */
  readonly extension: string;
  compress(page: Uint8Array): Uint8Array;
}

/** Spark's default. */
const ZSTD_LEVEL = 3;

/** The codec that Spark's option `compression` calls so. */
export async function loadCodec(name: string): Promise<Codec> {
  switch (name.toLowerCase()) {
    case 'none':
    case 'uncompressed':
      return { name: 'UNCOMPRESSED', extension: '', compress: (page) => page.slice() };
    case 'snappy':
      return { name: 'SNAPPY', extension: '.snappy', compress: snappy };
    case 'gzip': {
      const { gzipSync } = await import('fflate');
      return { name: 'GZIP', extension: '.gz', compress: (page) => gzipSync(page, { mtime: 0 }) };
    }
    case 'zstd': {
      const zstd = await (await import('@hpcc-js/wasm-zstd')).Zstd.load();
      return {
        name: 'ZSTD',
        extension: '.zstd',
        compress: (page) => zstd.compress(page, ZSTD_LEVEL),
      };
    }
    case 'brotli':
    case 'lz4':
    case 'lz4_raw':
    case 'lzo':
      throw notImplemented(`writing Parquet compressed with ${name}`);
    default: {
      const message = `There is no compression named '${name}'. Use snappy, gzip, zstd or none.`;
      throw new SparkError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
    }
  }
}
