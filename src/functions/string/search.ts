/** Looking for one string in another. */
import { literal } from '../../logical/build.js';
import { BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { encodeUtf8, isValidUtf8 } from '../../types/utf8.js';
import type { Behavior } from '../behavior.js';
import { scalar, type ScalarFunction } from '../declaration.js';
import { checkValueSize, splitText } from '../size-limit.js';
import { partsTest } from './byte-search.js';
import { partsVectors } from './column-search.js';
import { advance, characterCount } from './characters.js';
import { castUnlessAllBinary, TEXT_OR_BINARY } from './text-or-binary.js';
import { replaceVectors } from './vectors.js';

const NOTHING = new Uint8Array(0);

/** `partsAround` says where the needle must be, in the terms of `partsTest`. */
function occurrence(
  body: (text: string, needle: string) => boolean,
  partsAround: (needle: Uint8Array) => Uint8Array[],
): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'left', type: TEXT_OR_BINARY },
      { name: 'right', type: TEXT_OR_BINARY },
    ],
    coerce: (call) => castUnlessAllBinary(call, [0, 1]),
    returns: BOOLEAN,
    bind(call) {
      if (call.types[0].kind === 'binary') {
        return (bytes: Uint8Array, needle: Uint8Array) =>
          partsTest(partsAround(needle))(bytes, 0, bytes.length);
      }
      const needle = call.constant(1);
      if (typeof needle !== 'string' || !isValidUtf8(needle)) return body;
      return { body, onBytes: partsTest(partsAround(encodeUtf8(needle))) };
    },
    bindVectors(call) {
      const needle = call.constant(1);
      if (typeof needle !== 'string' || !isValidUtf8(needle)) return undefined;
      return partsVectors(partsAround(encodeUtf8(needle)));
    },
  };
}

const startsWith = scalar({
  names: ['startswith'],
  doc: 'Whether the first string or binary begins with the second.',
  examples: [["startswith('kindling', 'kind')", 'true']],
  ...occurrence(
    (text, needle) => text.startsWith(needle),
    (needle) => [needle, NOTHING],
  ),
});

const endsWith = scalar({
  names: ['endswith'],
  doc: 'Whether the first string or binary ends with the second.',
  examples: [["endswith('kindling', 'kind')", 'false']],
  ...occurrence(
    (text, needle) => text.endsWith(needle),
    (needle) => [NOTHING, needle],
  ),
});

const contains = scalar({
  names: ['contains'],
  doc: 'Whether the second string or binary occurs in the first.',
  examples: [["contains('kindling', 'dl')", 'true']],
  ...occurrence(
    (text, needle) => text.includes(needle),
    (needle) => [NOTHING, needle, NOTHING],
  ),
});

/** Positions count from 1. Spark finds the empty string at 1, wherever the search starts. */
function positionOf(text: string, needle: string, start: number): number {
  if (needle === '') return 1;
  const offset = text.indexOf(needle, advance(text, 0, start - 1));
  return offset < 0 ? 0 : characterCount(text.slice(0, offset)) + 1;
}

const inString = scalar({
  names: ['instr'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'substr', type: STRING },
  ],
  returns: INT,
  doc: 'The position, from 1, at which `substr` first occurs in `str`, or 0.',
  examples: [["instr('kindling', 'in')", '2']],
  bind: () => (text: string, needle: string) => positionOf(text, needle, 1),
});

const locate = scalar({
  names: ['locate', 'position'],
  parameters: [
    { name: 'substr', type: STRING },
    { name: 'str', type: STRING },
    { name: 'pos', type: INT, default: literal(1, INT) },
  ],
  returns: INT,
  nullable: ({ arguments: [needle, text] }) => needle.nullable || text.nullable,
  acceptsNulls: true,
  doc: 'The first position, at or after `pos`, at which `substr` occurs in `str`, or 0.',
  examples: [
    ["locate('in', 'kindling', 3)", '6'],
    ["position('d' IN 'kindling')", '4'],
  ],
  bind: () => (needle: string | null, text: string | null, start: number | null) => {
    if (start === null) return 0;
    if (needle === null || text === null) return null;
    return start < 1 ? 0 : positionOf(text, needle, start);
  },
});

const replace = scalar({
  names: ['replace'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'search', type: STRING },
    { name: 'replace', type: STRING, default: literal('', STRING) },
  ],
  returns: STRING,
  doc: 'The string with every occurrence of `search` replaced, or removed.',
  examples: [["replace('kindling', 'in', '$&')", 'k$&dl$&g']],
  bind: () => (text: string, search: string, replacement: string) => {
    if (search === '') return text;
    const parts = splitText(text, search);
    const growth = (parts.length - 1) * (replacement.length - search.length);
    if (growth > 0) checkValueSize(text.length + growth, 'characters');
    return parts.join(replacement);
  },
  bindVectors: replaceVectors,
});

const findInSet = scalar({
  names: ['find_in_set'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'strArray', type: STRING },
  ],
  returns: INT,
  doc: 'The position of the string, from 1, in a list with commas between, or 0.',
  examples: [["find_in_set('b', 'ab,b,c')", '2']],
  bind: () => (text: string, list: string) => splitText(list, ',').indexOf(text) + 1,
});

export const searchFunctions = [
  startsWith,
  endsWith,
  contains,
  inString,
  locate,
  replace,
  findInSet,
];
