import type { FunctionDeclaration } from './declaration.js';

/** All of a declaration but its names and documentation: the part that kindred functions share. */
export type Behavior<Declaration extends FunctionDeclaration> = Omit<
  Declaration,
  'kind' | 'names' | 'doc' | 'examples'
>;
