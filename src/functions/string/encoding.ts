/** Between strings and the bytes or code points that stand for them. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { BIGINT, BINARY, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { type Exact, remainderExact } from '../../types/exact.js';
import { isValidUtf8, replaceInvalidUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { resolveCase } from '../conditional/case.js';
import { type Body, type BoundCall, type Parameter, rewrite, scalar } from '../declaration.js';
import { Library } from '../library.js';
import { memoized } from '../memoize.js';
import type { Conversions } from './charsets.js';

const library = new Library(() => import('./charsets.js'));

const TEXT: Parameter = { name: 'str', type: STRING };
const CHARSET: Parameter = { name: 'charset', type: STRING };

function converting<Input>(convert: (conversions: Conversions, input: Input) => Value | undefined) {
  return ({ settings }: BoundCall): Body => {
    const conversionsOf = memoized((name) => library.module.conversionsOf(name, settings));
    return (input: Input, name: string) => {
      const converted = convert(conversionsOf(name), input);
      if (converted !== undefined) return converted;
      const message = `The value is not valid in the character set ${name}.`;
      throw new SparkError('MALFORMED_CHARACTER_CODING', message);
    };
  };
}

const encode = scalar({
  names: ['encode'],
  library,
  parameters: [TEXT, CHARSET],
  returns: BINARY,
  nullable: true,
  doc: 'The bytes of the string in US-ASCII, ISO-8859-1, UTF-8, UTF-16BE, UTF-16LE, UTF-16 or UTF-32.',
  examples: [["hex(encode('é', 'utf-16le'))", 'E900']],
  bind: converting((conversions, text: string) => conversions.encode(replaceInvalidUtf8(text))),
});

const decodeBytes = scalar({
  names: ['decode_bytes'],
  internal: true,
  library,
  parameters: [{ name: 'bin', type: BINARY }, CHARSET],
  returns: STRING,
  nullable: true,
  doc: '`decode` with two arguments.',
  examples: [],
  bind: converting((conversions, bytes: Uint8Array) => conversions.decode(bytes)),
});

const decode = rewrite({
  names: ['decode'],
  parameters: [
    { name: 'expr', type: 'any' },
    { name: 'search', type: 'any', variadic: true },
  ],
  doc:
    'With two arguments, the reverse of `encode`. With more, the result after the first search ' +
    'value that equals `expr`, where NULL equals NULL; or else a last, unpaired argument.',
  examples: [
    ["decode(X'E9', 'iso-8859-1')", 'é'],
    ["decode(2, 1, 'one', 2, 'two', 'many')", 'two'],
  ],
  rewrite({ arguments: [subject, ...rest], settings }, { call }) {
    if (rest.length === 1) return call('decode_bytes', subject, ...rest);
    const branches = Array.from(
      { length: rest.length >> 1 },
      (_, pair) => [call('<=>', subject, rest[2 * pair]), rest[2 * pair + 1]] as const,
    );
    return resolveCase(branches, rest.at(2 * branches.length) ?? literal(null, STRING), settings);
  },
});

const ascii = scalar({
  names: ['ascii'],
  parameters: [TEXT],
  returns: INT,
  doc: 'The code point of the first character, or 0 for the empty string.',
  examples: [["ascii('Ash')", '65']],
  bind: () => (text: string) => replaceInvalidUtf8(text.slice(0, 2)).codePointAt(0) ?? 0,
});

const character = scalar({
  names: ['chr', 'char'],
  parameters: [{ name: 'expr', type: BIGINT }],
  returns: STRING,
  doc: 'The character whose code is the number modulo 256, or the empty string for a negative number.',
  examples: [['chr(321)', 'A']],
  bind: () => (code: Exact) =>
    code < 0 ? '' : String.fromCharCode(Number(remainderExact(code, 256))),
});

const validityFunctions = [
  scalar({
    names: ['is_valid_utf8'],
    parameters: [TEXT],
    returns: BOOLEAN,
    nullable: true,
    doc: "Whether the string's bytes are valid UTF-8.",
    examples: [["is_valid_utf8(X'FF')", 'false']],
    bind: () => isValidUtf8,
  }),
  scalar({
    names: ['make_valid_utf8'],
    parameters: [TEXT],
    returns: STRING,
    nullable: true,
    doc: 'The string with U+FFFD for each sequence that is not valid UTF-8.',
    examples: [["hex(make_valid_utf8(X'41FF'))", '41EFBFBD']],
    bind: () => replaceInvalidUtf8,
  }),
  scalar({
    names: ['validate_utf8'],
    parameters: [TEXT],
    returns: STRING,
    nullable: true,
    doc: 'The string if it is valid UTF-8. Otherwise it fails the query.',
    examples: [["validate_utf8(X'C3A9')", 'é']],
    bind: () => (text: string) => {
      if (isValidUtf8(text)) return text;
      const message = `'${replaceInvalidUtf8(text)}' is not valid UTF-8.`;
      throw new SparkError('INVALID_UTF8_STRING', message);
    },
  }),
  scalar({
    names: ['try_validate_utf8'],
    parameters: [TEXT],
    returns: STRING,
    nullable: true,
    doc: 'The string if it is valid UTF-8, or else NULL.',
    examples: [["try_validate_utf8(X'FF')", 'NULL']],
    bind: () => (text: string) => (isValidUtf8(text) ? text : null),
  }),
];

export const encodingFunctions = [
  encode,
  decodeBytes,
  decode,
  ascii,
  character,
  ...validityFunctions,
];
