import type { FunctionDeclaration } from '../declaration.js';
import { constructionFunctions } from './construct.js';
import { inspectionFunctions } from './inspect.js';
import { pathFunctions } from './path.js';
import { schemaFunctions } from './schema.js';

export const variantFunctions: readonly FunctionDeclaration[] = [
  ...constructionFunctions,
  ...pathFunctions,
  ...inspectionFunctions,
  ...schemaFunctions,
];
