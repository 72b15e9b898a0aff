/** Sentences and words, broken where Java breaks them. Its rules are older than Unicode's. */
import { literal } from '../../logical/build.js';
import { arrayType, STRING } from '../../types/data-type.js';
import { notImplemented } from '../../errors/spark-error.js';
import { scalar } from '../declaration.js';

const CLOSING = String.raw`\p{Pe}\p{Pf}"'`;
const SPACE = String.raw`\t\r\f\n\u2028\p{Zs}`;
const TERMINATOR = '!?。！？';
const PERIOD = '.．';

/** A period ends a sentence only before a space, and not if a small letter or a digit follows. */
const SENTENCE_END = [
  String.raw`[${TERMINATOR}][${TERMINATOR}${PERIOD}${CLOSING}]*[${SPACE}]*\u2029?`,
  String.raw`(?<![${PERIOD}])[${PERIOD}][${PERIOD}${CLOSING}]*[${SPACE}]+` +
    String.raw`(?:(?<=[${SPACE}]{2})|(?=[^\p{Ll}\p{N}${SPACE}${TERMINATOR}${PERIOD}\p{Pe}\p{Pf}])(?=[^\p{L}\p{N}]{0,99}\p{L}))`,
  String.raw`[\u0964\u0965][${SPACE}]*|\u2029`,
].join('|');

const KANJI = String.raw`\u3005\u4e00-\u9fa5\uf900-\ufa2d`;
const KATAKANA = String.raw`\u30a1-\u30fa\u30fd\u30fe`;
const HIRAGANA = String.raw`\u3041-\u3094\u309d\u309e`;
const KANA_MARKS = String.raw`\u3099-\u309c\u30fb\u30fc`;
const LETTERS = String.raw`(?:(?![${KANJI}${KATAKANA}${HIRAGANA}${KANA_MARKS}])[\p{L}\p{Mc}][\p{Mn}\p{Me}\p{Cf}]*)+`;
const WORD = String.raw`${LETTERS}(?:[\p{Pd}\p{Pc}\u00ad\u2027"'.]${LETTERS})*[\u0964\u0965]?`;
const NUMBER = String.raw`\p{N}+(?:["',\u066b.]\p{N}+)*`;
const AFTER_NUMBER = String.raw`[%&\u00a2\u066a\u2030\u2031]`;
const WORDS_AND_NUMBERS = `(?:${NUMBER}${WORD})*(?:${NUMBER}${AFTER_NUMBER}?)?`;
const TOKEN = [
  `[${KANJI}]+|[${KATAKANA}${KANA_MARKS}]+|[${HIRAGANA}${KANA_MARKS}]+`,
  String.raw`(?:${WORD}|(?!\u00a2)[\p{Sc}#.](?=\p{N})|(?=\p{N}))${WORDS_AND_NUMBERS}`,
].join('|');

/** Java has other rules for Thai, which need a dictionary. */
function splitter(): (text: string | null, language: string | null) => string[][] | null {
  const [sentenceEnd, token] = [SENTENCE_END, TOKEN].map((source) => new RegExp(source, 'gu'));
  const startsAsWord = /^[\p{L}\p{Nd}]/u;
  return (text, language) => {
    if (text === null) return null;
    if (language?.toLowerCase() === 'th') throw notImplemented('`sentences` in Thai');
    const ends = Array.from(text.matchAll(sentenceEnd), (end) => end.index + end[0].length);
    return [...ends, text.length]
      .map((end, index) => text.slice(ends[index - 1] ?? 0, end))
      .filter((sentence) => sentence !== '')
      .map((sentence) => (sentence.match(token) ?? []).filter((word) => startsAsWord.test(word)));
  };
}

export const sentences = scalar({
  names: ['sentences'],
  takesTextApart: true,
  parameters: [
    { name: 'str', type: STRING },
    { name: 'lang', type: STRING, default: literal('', STRING) },
    { name: 'country', type: STRING, default: literal('', STRING) },
  ],
  returns: arrayType(arrayType(STRING, false), false),
  nullable: true,
  acceptsNulls: true,
  doc: 'The words of each sentence.',
  examples: [["sentences('Light it. Stand back!')", '[["Light","it"],["Stand","back"]]']],
  bind: splitter,
});
