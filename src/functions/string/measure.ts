import { INT } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { type BoundCall, type Implementation, scalar } from '../declaration.js';
import { characterCount } from './characters.js';
import { TEXT_OR_BINARY } from './text-or-binary.js';
import { lengthVectors } from './vectors.js';

function byteCountTimes(factor: number, { types }: BoundCall): Implementation {
  if (types[0].kind === 'binary') return { body: (bytes: Uint8Array) => factor * bytes.length };
  return {
    body: (text: string) => factor * encodeUtf8(text).length,
    onBytes: (_, start, end) => factor * (end - start),
  };
}

const length = scalar({
  names: ['length', 'len', 'char_length', 'character_length'],
  parameters: [{ name: 'expr', type: TEXT_OR_BINARY }],
  returns: INT,
  doc: 'The number of characters of a string, or of bytes of a binary.',
  examples: [["length('fire 🔥')", '6']],
  bind: (call) => (call.types[0].kind === 'binary' ? byteCountTimes(1, call) : characterCount),
  bindVectors: ({ types }) => (types[0].kind === 'string' ? lengthVectors : undefined),
});

const octetLength = scalar({
  names: ['octet_length'],
  parameters: length.parameters,
  returns: INT,
  doc: 'The number of bytes of a binary, or of a string in UTF-8.',
  examples: [["octet_length('fire 🔥')", '9']],
  bind: (call) => byteCountTimes(1, call),
});

const bitLength = scalar({
  names: ['bit_length'],
  parameters: length.parameters,
  returns: INT,
  doc: 'Eight times `octet_length`.',
  examples: [["bit_length('é')", '16']],
  bind: (call) => byteCountTimes(8, call),
});

export const measureFunctions = [length, octetLength, bitLength];
