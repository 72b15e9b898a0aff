import type { LiteralTerm } from '../../plan/syntax/expression.js';
import { settingsOf } from '../../settings/settings.js';
import { importerFor } from './from-javascript.js';
import { inferType } from './infer-type.js';
import { Misfit } from './misfit.js';

/** No inferred type reads its values by a setting. */
const ANY_SETTINGS = settingsOf([['spark.sql.session.timeZone', 'UTC']]);

/** A JavaScript value as a literal. An error about it begins with `subject`. */
export function literalOf(input: unknown, subject = 'The literal'): LiteralTerm {
  try {
    const type = inferType(input, 'literal');
    return { kind: 'literal', type, value: importerFor(type, true, ANY_SETTINGS)(input) };
  } catch (error) {
    throw Misfit.report(subject, error);
  }
}
