/** By default these remove spaces only, not tabs or line ends. */
import { STRING } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { scalar, type ScalarFunction } from '../declaration.js';
import { charactersOf } from '../size-limit.js';
import { trimVectors } from './vectors.js';

type Side = 'BOTH' | 'LEADING' | 'TRAILING';

function trimSpaces(text: string, side: Side): string {
  let [start, end] = [0, text.length];
  while (side !== 'TRAILING' && start < end && text[start] === ' ') start++;
  while (side !== 'LEADING' && start < end && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

function trimCharacters(text: string, unwanted: string, side: Side): string {
  const characters = charactersOf(text);
  const removed = new Set(unwanted);
  const isKept = (character: string): boolean => !removed.has(character);
  const first = characters.findIndex(isKept);
  if (first < 0) return '';
  const start = side === 'TRAILING' ? 0 : first;
  const end = side === 'LEADING' ? characters.length : characters.findLastIndex(isKept) + 1;
  return characters.slice(start, end).join('');
}

/** With two arguments, the characters to remove come first, as in `TRIM(BOTH 'x' FROM str)`. */
function trimming(side: Side): Behavior<ScalarFunction> {
  return {
    parameters: [
      { name: 'trimStr', type: STRING, optional: true },
      { name: 'str', type: STRING },
    ],
    returns: STRING,
    display: (texts, { name }) =>
      texts.length === 1 ? `${name}(${texts[0]})` : `TRIM(${side} ${texts[0]} FROM ${texts[1]})`,
    bind: (call) =>
      call.arguments.length === 1
        ? (text: string) => trimSpaces(text, side)
        : (unwanted: string, text: string) => trimCharacters(text, unwanted, side),
    bindVectors: ({ types }) =>
      types.length === 1 ? trimVectors(side !== 'TRAILING', side !== 'LEADING') : undefined,
  };
}

export const trimFunctions = [
  scalar({
    names: ['trim'],
    doc: 'The string without the spaces, or the characters of `trimStr`, at either end.',
    examples: [
      ["trim('  a b ')", 'a b'],
      ["trim(BOTH '<>' FROM '<<a>')", 'a'],
    ],
    ...trimming('BOTH'),
  }),
  scalar({
    names: ['ltrim'],
    doc: 'Like `trim`, at the start only.',
    examples: [["ltrim('0', '00100')", '100']],
    ...trimming('LEADING'),
  }),
  scalar({
    names: ['rtrim'],
    doc: 'Like `trim`, at the end only.',
    examples: [["rtrim('0', '00100')", '001']],
    ...trimming('TRAILING'),
  }),
  scalar({
    names: ['btrim'],
    parameters: [
      { name: 'str', type: STRING },
      { name: 'trimStr', type: STRING, optional: true },
    ],
    returns: STRING,
    doc: 'Like `trim`, with the string first.',
    examples: [["btrim('00100', '0')", '1']],
    bind: () => (text: string, unwanted?: string) =>
      unwanted === undefined ? trimSpaces(text, 'BOTH') : trimCharacters(text, unwanted, 'BOTH'),
  }),
];
