import { STRING } from '../../types/data-type.js';
import { scalar } from '../declaration.js';

const upper = scalar({
  names: ['upper', 'ucase'],
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  doc: 'The string in upper case.',
  examples: [["upper('Straße')", 'STRASSE']],
  bind: () => (text: string) => text.toUpperCase(),
});

const lower = scalar({
  names: ['lower', 'lcase'],
  parameters: [{ name: 'str', type: STRING }],
  returns: STRING,
  doc: 'The string in lower case.',
  examples: [["lower('Éire')", 'éire']],
  bind: () => (text: string) => text.toLowerCase(),
});

export const letterCaseFunctions = [upper, lower];
