import type { FunctionDeclaration } from '../declaration.js';
import { binaryTextFunctions } from './binary-text.js';
import { composeFunctions } from './compose.js';
import { elt } from './elt.js';
import { encodingFunctions } from './encoding.js';
import { letterCaseFunctions } from './letter-case.js';
import { likeFunctions } from './like.js';
import { measureFunctions } from './measure.js';
import { searchFunctions } from './search.js';
import { sentences } from './sentences.js';
import { similarityFunctions } from './similarity.js';
import { substituteFunctions } from './substitute.js';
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
  ...substituteFunctions,
  ...similarityFunctions,
  ...encodingFunctions,
  ...binaryTextFunctions,
  elt,
  sentences,
];
