import { formatBytes } from '../../types/binary-text.js';
import { BIGINT, BINARY, STRING } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { scalar } from '../declaration.js';

export const hex = scalar({
  names: ['hex'],
  parameters: [{ name: 'expr', type: [BIGINT, BINARY, STRING] }],
  returns: STRING,
  doc: "The hexadecimal digits of a BIGINT in two's complement, or of a string's or a binary's bytes.",
  examples: [
    ['hex(-2)', 'FFFFFFFFFFFFFFFE'],
    ["hex('é')", 'C3A9'],
  ],
  bind({ types: [{ kind }] }) {
    if (kind === 'binary') return (bytes: Uint8Array) => formatBytes(bytes, 'HEX');
    if (kind === 'string') return (text: string) => formatBytes(encodeUtf8(text), 'HEX');
    return (value: Exact) => BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  },
});
