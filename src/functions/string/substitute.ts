/** Replacing single characters. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { STRING } from '../../types/data-type.js';
import { type Parameter, scalar } from '../declaration.js';
import { memoized } from '../memoize.js';
import { splitText } from '../size-limit.js';

/** The first mention of a character counts. Spark drops one that it would turn into NUL. */
function translation(from: string, to: string): ReadonlyMap<string, string> {
  const targets = [...to].map((target) => (target === '\0' ? '' : target));
  return new Map(
    [...from].map((source, index) => [source, targets[index] ?? ''] as const).reverse(),
  );
}

const translate = scalar({
  names: ['translate'],
  takesTextApart: true,
  parameters: [
    { name: 'input', type: STRING },
    { name: 'from', type: STRING },
    { name: 'to', type: STRING },
  ],
  returns: STRING,
  doc: 'Replaces each character of `from` with the one at its place in `to`, or else removes it.',
  examples: [["translate('kindling', 'ikg', 'ab')", 'bandlan']],
  bind() {
    const translationOf = memoized((from) => memoized((to) => translation(from, to)));
    return (text: string, from: string, to: string) => {
      const targets = translationOf(from)(to);
      let result = '';
      for (const character of text) result += targets.get(character) ?? character;
      return result;
    };
  },
});

function maskCharacter(name: string, standard: string | null): Parameter {
  return { name, type: STRING, strict: true, constant: true, default: literal(standard, STRING) };
}

const MASKED_CLASSES = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[^]/];

const mask = scalar({
  names: ['mask'],
  parameters: [
    { name: 'str', type: STRING, strict: true },
    maskCharacter('upperChar', 'X'),
    maskCharacter('lowerChar', 'x'),
    maskCharacter('digitChar', 'n'),
    maskCharacter('otherChar', null),
  ],
  acceptsNamedArguments: true,
  acceptsNulls: true,
  returns(call) {
    const masks = MASKED_CLASSES.map((_, index) => call.constant(index + 1));
    if (masks.every((each) => typeof each !== 'string' || [...each].length === 1)) return STRING;
    const message = 'Each replacement of `mask` must be one character, or NULL.';
    throw new SparkError('DATATYPE_MISMATCH.INPUT_SIZE_NOT_ONE', message);
  },
  nullable: true,
  doc: 'Replaces capitals, small letters, digits and other characters. A NULL replacement keeps them.',
  examples: [
    ["mask('Ab-12')", 'Xx-nn'],
    ["mask('Ab-12', digitChar => NULL, otherChar => '*')", 'Xx*12'],
  ],
  bind(call) {
    // Spark masks each UTF-16 unit, so half of a surrogate pair is all that it can put in.
    const masked = memoized((character) => {
      const index = MASKED_CLASSES.findIndex((members) => members.test(character));
      const replacement = (call.constant(index + 1) as string | null) ?? character;
      return replacement.length === 1 ? replacement : '?';
    });
    return (text: string | null) => text && splitText(text, '').map(masked).join('');
  },
});

const quote = scalar({
  names: ['quote'],
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  nullable: true,
  doc: 'The string in single quotes, with a backslash before each single quote in it.',
  examples: [['quote("it\'s")', "'it\\'s'"]],
  bind: () => (text: string) => `'${text.replaceAll("'", "\\'")}'`,
});

export const substituteFunctions = [translate, mask, quote];
