import type { FunctionDeclaration } from '../declaration.js';
import { when } from './case.js';
import { choiceFunctions } from './choices.js';
import { withValue } from './evaluate-once.js';
import { notANumberFunctions } from './not-a-number.js';
import { likeList } from './like-list.js';

export const conditionalFunctions: readonly FunctionDeclaration[] = [
  ...choiceFunctions,
  likeList,
  ...notANumberFunctions,
  when,
  withValue,
];
