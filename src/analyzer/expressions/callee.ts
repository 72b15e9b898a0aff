/** Which function a call names. A user's function hides a built-in of its name. */
import type { FunctionDeclaration } from '../../functions/declaration.js';
import { findFunction } from '../../functions/registry.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import type { UserFunction } from '../../syntax/user-function.js';
import type { Context } from '../context.js';
import { setting } from '../../settings/settings.js';
import { isDatabricksFunction } from '../../functions/databricks/index.js';
import { isDatabricks } from '../../settings/dialect.js';

/** The built-in function that a call names, if it names one. */
export function builtInOf(term: CallTerm, context: Context): FunctionDeclaration | undefined {
  const name = builtInName(term);
  const declaration = name && !userFunctionOf(term, context) ? findFunction(name) : undefined;
  if (name?.startsWith('vector_') && !setting(context.settings, 'kindling.vectorFunctions'))
    return undefined;
  if (name && isDatabricksFunction(name) && isDatabricks(context.settings)) return declaration;
  return declaration?.internal && !term.operator ? undefined : declaration;
}

export function builtInName({ name }: CallTerm): string | undefined {
  return name.length === 1 ? name[0].toLowerCase() : undefined;
}

export function userFunctionOf(term: CallTerm, { environment }: Context): UserFunction | undefined {
  return term.user ?? (term.operator ? undefined : environment.findFunction(term.name));
}

export function isGeneratorCall(term: Term, context: Context): term is CallTerm {
  return term.kind === 'call' && builtInOf(term, context)?.kind === 'generator';
}
