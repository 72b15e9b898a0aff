import { STRING } from '../../types/data-type.js';
import { scalar } from '../declaration.js';
import { letterCaseVectors } from './vectors.js';

const upper = scalar({
  names: ['upper', 'ucase'],
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  doc: 'The string in upper case.',
  examples: [["upper('Straße')", 'STRASSE']],
  bind: () => (text: string) => text.toUpperCase(),
  bindVectors: () => letterCaseVectors('a', (text) => text.toUpperCase()),
});

const lower = scalar({
  names: ['lower', 'lcase'],
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  doc: 'The string in lower case.',
  examples: [["lower('Éire')", 'éire']],
  bind: () => (text: string) => text.toLowerCase(),
  bindVectors: () => letterCaseVectors('A', (text) => text.toLowerCase()),
});

/** The title case is the upper case, but for digraphs, ligatures, Georgian letters and the iota subscript. */
function titleCase(character: string): string {
  if (character < '\x80') return character.toUpperCase();
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const upperCase = character.toUpperCase();
  if (character === 'ŉ') return upperCase;
  if (/[\u1f80-\u1fff]/.test(character) && /.\u0399$/.test(upperCase)) {
    const title = `${upperCase.slice(0, -1)}\u0345`;
    return title.normalize().length === 1 ? title.normalize() : title;
  }
  const digraph = [...'ǅǈǋǲ'].find((title) => title.toUpperCase() === upperCase);
  const [first, ...rest] = upperCase;
  return digraph ?? first + rest.join('').toLowerCase();
}

function capitalize(word: string, first: string): string {
  return titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

const initcap = scalar({
  names: ['initcap'],
  takesTextApart: true,
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  doc: 'The string in lower case, with a capital at the start and after each space.',
  examples: [["initcap('dry OAK-twigs')", 'Dry Oak-twigs']],
  bind: () => (text: string) => text.replace(/([^ ])[^ ]*/gu, capitalize),
});

export const letterCaseFunctions = [upper, lower, initcap];
