/** Changes of case by the rules of a collation's language. */
import { traitsOf } from '../../types/collation/names.js';
import { STRING } from '../../types/data-type.js';
import { twin } from './twin.js';

function localeOf(collation: string): string {
  return traitsOf(collation).locale ?? 'en';
}

function changeOfCase(name: string, change: (text: string, locale: string) => string) {
  return twin(name, STRING, (collation) => {
    const locale = localeOf(collation);
    return (text: string) => change(text, locale);
  });
}

/** Words end wherever Unicode says, and not only at spaces, unless the collation is binary. */
const initcap = twin('initcap', STRING, (collation) => {
  const locale = localeOf(collation);
  const segmenter = new Intl.Segmenter(locale, { granularity: 'word' });
  const wordsOf = (text: string): string[] =>
    collation.startsWith('UTF8_BINARY')
      ? text.split(/(?<= )/)
      : Array.from(segmenter.segment(text), ({ segment }) => segment);
  const capitalized = (word: string): string => {
    const [first = ''] = word;
    const [capital = '', ...others] = first.toLocaleUpperCase(locale);
    return capital + (others.join('') + word.slice(first.length)).toLocaleLowerCase(locale);
  };
  return (text: string) => wordsOf(text).map(capitalized).join('');
});

export const collatedLetterCase = [
  changeOfCase('upper', (text, locale) => text.toLocaleUpperCase(locale)),
  changeOfCase('lower', (text, locale) => text.toLocaleLowerCase(locale)),
  initcap,
];
