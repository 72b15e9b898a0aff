import type { FunctionDeclaration } from '../declaration.js';
import { composeFunctions } from './compose.js';
import { hex } from './hex.js';
import { letterCaseFunctions } from './letter-case.js';
import { likeFunctions } from './like.js';
import { measureFunctions } from './measure.js';
import { searchFunctions } from './search.js';
import { substringFunctions } from './substring.js';
import { trimFunctions } from './trim.js';

export const stringFunctions: readonly FunctionDeclaration[] = [
  ...likeFunctions,
  ...searchFunctions,
  ...substringFunctions,
  ...measureFunctions,
  ...letterCaseFunctions,
  ...trimFunctions,
  ...composeFunctions,
  hex,
];
