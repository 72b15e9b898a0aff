import type { LiteralTerm } from '../../syntax/expression.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import { importerFor } from './from-javascript.js';
import { inferType } from './infer-type.js';
import { Misfit } from './misfit.js';

/** A JavaScript value as a literal. An error about it begins with `subject`. */
export function literalOf(input: unknown, subject = 'The literal'): LiteralTerm {
  try {
    const type = inferType(input, 'literal');
    // No inferred type reads its values by a setting.
    return { kind: 'literal', type, value: importerFor(type, true, DEFAULT_SETTINGS)(input) };
  } catch (error) {
    throw Misfit.report(subject, error);
  }
}
