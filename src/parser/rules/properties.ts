import type { Span } from '../../errors/span.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type { Options } from '../../syntax/table.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { stringValue } from '../literals/string.js';
import { rejectParameter } from '../other-syntax.js';
import { invalidQuery, repeatedIn } from '../terms.js';

export const propertyRules = {
  properties($) {
    const entries = $.parenthesized(() => $.list(() => $.rule('property')));
    return $.build((span) => merged(entries, 'DUPLICATE_KEY', span));
  },

  property($) {
    const key = $.rule('propertyKey');
    $.accept('=');
    rejectParameter($);
    rejectMissingValue($, key);
    const value = $.oneOf(
      () => $.rule('text'),
      () => $.token('number').image,
      () => ($.either('TRUE', 'FALSE') === 'TRUE' ? 'true' : 'false'),
    );
    return $.build(() => ({ [key]: value }));
  },

  /** Unlike other properties, these take expressions, and the last value of a key counts. */
  tableOptions($) {
    const entries = $.parenthesized(() =>
      $.list(() => {
        const key = $.rule('propertyKey');
        $.accept('=');
        rejectMissingValue($, key);
        const value = $.rule('expression');
        return $.build(() => [key, optionText(value)] as const);
      }),
    );
    return $.build(() => optionsOf(entries));
  },

  propertyKey: ($) =>
    $.oneOf(
      () => dottedText($),
      () => {
        // Strings side by side are a key and its value here, and not one string.
        const { image } = $.token('string');
        return $.build(() => stringValue(image, $.settings));
      },
    ),
} satisfies Partial<RuleDefinitions>;

export function optionsOf(entries: readonly (readonly [string, string])[]): Options {
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

export function dottedText($: Grammar): string {
  const parts = $.rule('qualifiedName');
  return $.build(() => parts.join('.'));
}

/** Joins parts of which no two may set the same key. */
export function merged<Part extends object>(
  parts: readonly Part[],
  condition: 'DUPLICATE_KEY' | 'DUPLICATE_CLAUSES' | 'CREATE_TABLE_COLUMN_DESCRIPTOR_DUPLICATE',
  span: Span,
): Part {
  const entries = parts.flatMap((part) => Object.entries(part));
  const repeated = repeatedIn(entries, ([key]) => key);
  if (!repeated) return Object.fromEntries(entries) as Part;
  throw new SparkError(condition, `The same part is given twice: ${repeated[0]}.`, { span });
}

function rejectMissingValue($: Grammar, key: string): void {
  $.build(() => {
    if ($.sees(0, ',', ')')) throw invalidQuery(`${key} needs a value.`, $.spanOf($.peek()));
  });
}

function optionText(term: Term): string {
  if (term.kind === 'literal' && term.span) {
    const { sql, start, end } = term.span;
    const written = sql.slice(start, end);
    if (term.type.kind === 'string' || typeof term.value === 'boolean') return String(term.value);
    if (/^-?[\d.]+$/.test(written)) return written;
  }
  throw notImplemented('expressions as the values of options', term.span);
}
