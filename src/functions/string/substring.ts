/** Parts of a string, by characters, or of a binary, by bytes. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { concatenateBytes } from '../../types/bytes.js';
import { INT, STRING } from '../../types/data-type.js';
import { rewrite, scalar } from '../declaration.js';
import { splitText } from '../size-limit.js';
import { advance, characterCount } from './characters.js';
import { TEXT_OR_BINARY } from './text-or-binary.js';
import { splitPartVectors, substringVectors } from './vectors.js';

const LONGEST = 2 ** 31 - 1;

/** A start before the beginning uses up part of the length: `substr('abc', -5, 3)` is 'a'. */
function textPart(text: string, position: number, length: number): string {
  const start = position < 0 ? characterCount(text) + position : Math.max(position - 1, 0);
  const from = advance(text, 0, start);
  return text.slice(from, advance(text, from, length + Math.min(start, 0)));
}

function bytesPart(bytes: Uint8Array, position: number, length: number): Uint8Array {
  const start = position < 0 ? bytes.length + position : Math.max(position - 1, 0);
  return bytes.subarray(Math.max(start, 0), Math.max(start + length, 0));
}

const substring = scalar({
  names: ['substring', 'substr'],
  parameters: [
    { name: 'str', type: TEXT_OR_BINARY },
    { name: 'pos', type: INT },
    { name: 'len', type: INT, default: literal(LONGEST, INT) },
  ],
  returns: ({ types }) => types[0],
  doc: 'Up to `len` characters or bytes from `pos`, which counts from 1, or from -1 at the end.',
  examples: [
    ["substring('kindling', 2, 3)", 'ind'],
    ["substring('kindling' FROM -4)", 'ling'],
  ],
  bind: ({ type }) => (type.kind === 'binary' ? bytesPart : textPart),
  bindVectors: substringVectors,
});

const left = rewrite({
  names: ['left'],
  parameters: [
    { name: 'str', type: TEXT_OR_BINARY },
    { name: 'len', type: INT },
  ],
  doc: 'The first `len` characters or bytes.',
  examples: [["left('kindling', 4)", 'kind']],
  rewrite: ({ arguments: [text, length] }, { call }) =>
    call('substring', text, literal(1, INT), length),
});

const right = scalar({
  names: ['right'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'len', type: INT },
  ],
  returns: STRING,
  nullable: true,
  doc: 'The last `len` characters.',
  examples: [["right('kindling', 4)", 'ling']],
  bind: () => (text: string, length: number) => textPart(text, -length, length),
});

/** Unlike in a split, occurrences of the delimiter may overlap. */
function delimitedPart(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  let offset = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count > 0) offset = text.indexOf(delimiter, offset + 1);
    else offset = offset === 0 ? -1 : text.lastIndexOf(delimiter, offset - 1);
    if (offset < 0) return text;
  }
  return count > 0 ? text.slice(0, offset) : text.slice(offset + delimiter.length);
}

const substringIndex = scalar({
  names: ['substring_index'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'delim', type: STRING },
    { name: 'count', type: INT },
  ],
  returns: STRING,
  doc: 'What comes before occurrence `count` of the delimiter; or after it, counting from -1 at the end.',
  examples: [
    ["substring_index('a.b.c', '.', 2)", 'a.b'],
    ["substring_index('a.b.c', '.', -1)", 'c'],
  ],
  bind: () => delimitedPart,
});

const splitPart = scalar({
  names: ['split_part'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'delimiter', type: STRING },
    { name: 'partNum', type: INT },
  ],
  returns: STRING,
  doc: 'One of the parts between delimiters, counting from 1, or from -1 at the end; or the empty string.',
  examples: [["split_part('a.b.c', '.', -2)", 'b']],
  bind: () => (text: string, delimiter: string, part: number) => {
    if (part === 0) {
      throw new SparkError('INVALID_INDEX_OF_ZERO', 'Parts count from 1, or from -1 at the end.');
    }
    const parts = delimiter === '' ? [text] : splitText(text, delimiter);
    return parts.at(part > 0 ? part - 1 : part) ?? '';
  },
  bindVectors: splitPartVectors,
});

function overlaying<Text>(
  part: (whole: Text, position: number, length: number) => Text,
  lengthOf: (text: Text) => number,
  join: (parts: Text[]) => Text,
) {
  return (input: Text, patch: Text, position: number, length: number): Text => {
    const rest = (position + (length < 0 ? lengthOf(patch) : length)) | 0;
    return join([part(input, 1, (position - 1) | 0), patch, part(input, rest, LONGEST)]);
  };
}

const overlay = scalar({
  names: ['overlay'],
  parameters: [
    { name: 'input', type: TEXT_OR_BINARY },
    { name: 'replace', type: TEXT_OR_BINARY },
    { name: 'pos', type: INT },
    { name: 'len', type: INT, default: literal(-1, INT) },
  ],
  returns({ types: [input, patch] }) {
    if (input.kind === patch.kind) return input;
    const message = '`overlay` takes two strings or two binaries. Cast one of them.';
    throw new SparkError('DATATYPE_MISMATCH.DATA_DIFF_TYPES', message);
  },
  doc: 'Puts `replace` in the place of `len` characters or bytes from `pos`; by default, of as many as it has.',
  examples: [["overlay('kindling' PLACING 'ly' FROM 5 FOR 4)", 'kindly']],
  bind: ({ type }) =>
    type.kind === 'binary'
      ? overlaying(bytesPart, (bytes) => bytes.length, concatenateBytes)
      : overlaying(textPart, characterCount, (parts) => parts.join('')),
});

export const substringFunctions = [substring, left, right, substringIndex, splitPart, overlay];
