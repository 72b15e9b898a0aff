/** The codecs of Avro's blocks. */
import { ByteReader } from '../../codecs/byte-reader.js';
import { unsnappy } from '../../codecs/snappy.js';
import { notImplemented } from '../../errors/spark-error.js';
import { viewOf } from '../../types/byte-view.js';
import { concatenateBytes } from '../../types/bytes.js';

type Transform = (block: Uint8Array) => Uint8Array;

const CHECKSUM_BYTES = 4;

export async function loadBlockDecompressor(codec: string): Promise<Transform> {
  switch (codec) {
    case 'null':
      return (block) => block;
    case 'deflate':
      return (await import('fflate')).inflateSync;
    case 'zstandard':
      return (await import('fzstd')).decompress;
    case 'snappy': {
      const { crc32 } = await import('../../functions/hash/digests.js');
      return (block) => {
        const data = block.subarray(0, -CHECKSUM_BYTES);
        const bytes = unsnappy(data, Number(new ByteReader(data).varint())).slice();
        if (crc32(bytes) === viewOf(block).getUint32(data.length)) return bytes;
        throw new Error('a block does not match its checksum');
      };
    }
    default:
      throw notImplemented(`Avro compressed with ${codec}`);
  }
}

export async function loadBlockCompressor(codec: string): Promise<Transform> {
  switch (codec) {
    case 'null':
      return (block) => block;
    case 'deflate':
      return (await import('fflate')).deflateSync;
    case 'snappy': {
      const { crc32 } = await import('../../functions/hash/digests.js');
      const { default: snappy } = await import('snappyjs');
      return (block) => {
        const checksum = new Uint8Array(CHECKSUM_BYTES);
        viewOf(checksum).setUint32(0, crc32(block));
        return concatenateBytes([snappy.compress(block), checksum]);
      };
    }
    default:
      throw notImplemented(`writing Avro compressed with ${codec}`);
  }
}
