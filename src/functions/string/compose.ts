/** Longer strings from shorter ones. `concat`, which also takes arrays, is with the collections. */
import { literal } from '../../logical/build.js';
import { joinWithinHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { arrayType, BINARY, INT, STRING } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { requireType } from '../coercion/implicit.js';
import { scalar, type ScalarFunction } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { characterCount, firstCharacters } from './characters.js';
import { castUnlessAllBinary, TEXT_OR_BINARY } from './text-or-binary.js';
import { concatWithSeparatorVectors } from './vectors.js';

type Part = string | null;

const concatWithSeparator = scalar({
  names: ['concat_ws'],
  parameters: [
    { name: 'sep', type: STRING },
    { name: 'str', type: [STRING, arrayType(STRING)], variadic: true, optional: true },
  ],
  returns: STRING,
  nullable: ({ arguments: [separator] }) => separator.nullable,
  acceptsNulls: true,
  doc: 'The strings, and the elements of the arrays, with the separator between. It skips NULLs.',
  examples: [["concat_ws('-', 'a', NULL, array('b', NULL, 'c'))", 'a-b-c']],
  bind:
    () =>
    (separator: Part, ...parts: (Part | readonly Part[])[]) =>
      separator === null
        ? null
        : joinWithinHeap(
            parts.flat().filter((part) => part !== null),
            separator,
          ),
  bindVectors: concatWithSeparatorVectors,
});

function repeated(text: string, times: number): string {
  checkValueSize(text.length * times, 'characters');
  return text.repeat(Math.max(times, 0));
}

const repeat = scalar({
  names: ['repeat'],
  parameters: [
    { name: 'str', type: STRING },
    { name: 'n', type: INT },
  ],
  returns: STRING,
  doc: 'The string, `n` times over.',
  examples: [["repeat('ab', 3)", 'ababab']],
  bind: () => repeated,
});

const space = scalar({
  names: ['space'],
  parameters: [{ name: 'n', type: INT }],
  returns: STRING,
  doc: 'A string of `n` spaces.',
  examples: [["concat('a', space(2), 'b')", 'a  b']],
  bind: () => (count: number) => repeated(' ', count),
});

type Side = 'left' | 'right';

function padText(text: string, length: number, pad: string, side: Side): string {
  const missing = length - characterCount(text);
  if (missing <= 0 || pad === '') return firstCharacters(text, length);
  const filling = firstCharacters(repeated(pad, Math.ceil(missing / characterCount(pad))), missing);
  return side === 'left' ? filling + text : text + filling;
}

function padBytes(bytes: Uint8Array, length: number, pad: Uint8Array, side: Side): Uint8Array {
  const missing = length - bytes.length;
  if (missing <= 0 || pad.length === 0) return bytes.subarray(0, Math.max(length, 0));
  checkValueSize(length, 'bytes');
  const padded = new Uint8Array(length);
  const start = side === 'left' ? 0 : bytes.length;
  for (let index = 0; index < missing; index++) padded[start + index] = pad[index % pad.length];
  padded.set(bytes, side === 'left' ? missing : 0);
  return padded;
}

function padding(side: Side): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'str', type: TEXT_OR_BINARY },
      { name: 'len', type: INT },
      { name: 'pad', type: TEXT_OR_BINARY, optional: true },
    ],
    coerce(call) {
      if (setting(call.settings, 'spark.sql.legacy.lpadRpadAlwaysReturnString')) {
        const pad = call.arguments.length > 2 ? requireType(call, 2, STRING) : literal(' ', STRING);
        return [requireType(call, 0, STRING), call.arguments[1], pad];
      }
      if (call.arguments.length > 2) return castUnlessAllBinary(call, [0, 2]);
      const isBinary = call.types[0].kind === 'binary';
      return [
        ...call.arguments,
        isBinary ? literal(Uint8Array.of(0), BINARY) : literal(' ', STRING),
      ];
    },
    returns: ({ types }) => types[0],
    bind: ({ type }) =>
      type.kind === 'binary'
        ? (bytes: Uint8Array, length: number, pad: Uint8Array) => padBytes(bytes, length, pad, side)
        : (text: string, length: number, pad: string) => padText(text, length, pad, side),
  };
}

const leftPad = scalar({
  names: ['lpad'],
  doc: 'The string or binary cut to `len`, or filled to it on the left; by default with spaces or zeros.',
  examples: [["lpad('7', 4, 'ab')", 'aba7']],
  ...padding('left'),
});

const rightPad = scalar({
  names: ['rpad'],
  doc: 'Like `lpad`, but it fills on the right.',
  examples: [
    ["rpad('7', 4, 'ab')", '7aba'],
    ["rpad('kindling', 4)", 'kind'],
  ],
  ...padding('right'),
});

export const composeFunctions = [concatWithSeparator, repeat, space, leftPad, rightPad];
