import type { CompressionCodec } from 'hyparquet';
import { notImplemented } from '../../errors/spark-error.js';
import { unsnappy } from '../../codecs/snappy.js';
import { loadBlockUnpacker } from '../../platform/index.js';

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
    case 'GZIP':
      return loadBlockUnpacker('gzip');
    case 'BROTLI':
      return loadBlockUnpacker('brotli');
    case 'ZSTD': {
      const { decompress } = await import('fzstd');
      return (page) => decompress(page);
    }
    default:
      throw notImplemented(`Parquet compressed with ${codec}`);
  }
}
