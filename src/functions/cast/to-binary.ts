import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Implementation } from '../declaration.js';
import type { Conversion } from './conversion.js';
import { bitsOf, type IntegralKind } from './to-integral.js';

/** A string gives its UTF-8 bytes, and an integer its own, most significant first. */
export function toBinary({ from }: Conversion): Implementation {
  if (from.kind === 'string') return { body: encodeUtf8 };
  const length = bitsOf(from.kind as IntegralKind) / 8;
  const word = new DataView(new ArrayBuffer(8));
  return {
    body: (value: Exact) => {
      word.setBigInt64(0, BigInt(value));
      return new Uint8Array(word.buffer.slice(-length));
    },
  };
}
