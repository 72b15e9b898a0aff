import type { CompressionCodec } from 'hyparquet';
import { notImplemented } from '../../errors/spark-error.js';
import { unsnappy } from '../../codecs/snappy.js';

/** The result may be valid only until the next call. */
export type Decompressor = (page: Uint8Array, size: number) => Uint8Array;

export async function loadDecompressor(codec: CompressionCodec): Promise<Decompressor> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return (page) => page;
    case 'SNAPPY':
      return unsnappy;
    case 'LZ4':
      return (await import('../../codecs/lz4.js')).decodeHadoopLz4;
    case 'LZ4_RAW':
      return (await import('../../codecs/lz4.js')).decodeLz4Block;
    case 'GZIP': {
      const { gunzip } = await import('hyparquet-compressors/src/gzip.js');
      return (page, size) => gunzip(page, new Uint8Array(size));
    }
    case 'BROTLI':
      return (await import('hyparquet-compressors/src/brotli.js')).decompressBrotli;
    case 'ZSTD': {
      const { decompress } = await import('fzstd');
      return (page) => decompress(page);
    }
    default:
      throw notImplemented(`Parquet compressed with ${codec}`);
  }
}
