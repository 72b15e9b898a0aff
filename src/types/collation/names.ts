/** The names of collations, and types that hold them. */
import { SparkError } from '../../errors/spark-error.js';
import { containsType, type DataType, innerTypes, mapStrings, stringType } from '../data-type.js';

export const BINARY_COLLATION = 'UTF8_BINARY';

/** Of a string made from others whose collations disagree. It cannot be compared. */
export const INDETERMINATE = 'null';

export interface CollationTraits {
  /** For a collation of ICU, the locale as `Intl` takes it. */
  readonly locale?: string;
  readonly ignoresCase: boolean;
  readonly ignoresAccents: boolean;
  readonly ignoresTrailingSpaces: boolean;
}

const BUILT_IN = /^UTF8_(BINARY|LCASE)(_RTRIM)?$/;
const OF_ICU =
  /^(UNICODE|[A-Z]{2,3})(?:_([A-Z]{4}))?(?:_([A-Z]{3}))?((?:_(?:C[IS]|A[IS]|RTRIM))*)$/;

/** Spark's spelling of a name, or `undefined` for UTF8_BINARY. */
export function collationNamed(parts: readonly string[]): string | undefined {
  const qualifier = parts.slice(0, -1).join('.').toUpperCase();
  const written = parts[parts.length - 1].toUpperCase();
  const name = BUILT_IN.test(written) ? written : icuName(written);
  if (name && ['', 'BUILTIN', 'SYSTEM.BUILTIN'].includes(qualifier))
    return name === BINARY_COLLATION ? undefined : name;
  const message = `There is no collation ${parts.join('.')}. Use one such as UTF8_LCASE, UNICODE_CI or de_CI_AI.`;
  throw new SparkError('COLLATION_INVALID_NAME', message);
}

function icuName(written: string): string | undefined {
  const [, language, script, country, suffix = ''] = OF_ICU.exec(written) ?? [];
  const words = suffix.split('_');
  // Each of case, accents and trimming is given at most once.
  if (!language || new Set(words.map((word) => word[0])).size < words.length) return undefined;
  const isRoot = language === 'UNICODE';
  if (isRoot ? (script ?? country) : !hasRules(language)) return undefined;
  const place = [
    isRoot ? language : language.toLowerCase(),
    script && script[0] + script.slice(1).toLowerCase(),
    country,
  ];
  return [...place, ...['CI', 'AI', 'RTRIM'].filter((word) => words.includes(word))]
    .filter(Boolean)
    .join('_');
}

function hasRules(language: string): boolean {
  return Intl.Collator.supportedLocalesOf(language).length > 0;
}

export function traitsOf(collation: string): CollationTraits {
  if (collation === INDETERMINATE) throw indeterminate();
  const [language, ...words] = collation.split('_');
  const script = words.find((word) => /^[A-Z][a-z]{3}$/.test(word));
  // Of all countries, only Canada changes a language's order. English has the root's rules.
  const tags = [language === 'UNICODE' ? 'en' : language, script, words.includes('CAN') && 'CA'];
  return {
    locale: language === 'UTF8' ? undefined : tags.filter(Boolean).join('-'),
    ignoresCase: words.includes('CI') || words.includes('LCASE'),
    ignoresAccents: words.includes('AI'),
    ignoresTrailingSpaces: words.includes('RTRIM'),
  };
}

export function indeterminate(): SparkError {
  const message = 'These strings have different collations. Choose one with COLLATE.';
  return new SparkError('INDETERMINATE_COLLATION_IN_EXPRESSION', message);
}

export function isCollated(type: DataType): boolean {
  return containsType(type, hasCollation);
}

function hasCollation(type: DataType): boolean {
  return type.kind === 'string' && type.collation !== undefined;
}

/** The collation of each string type inside a type, in order. */
export function collationsIn(type: DataType): (string | undefined)[] {
  return type.kind === 'string' ? [type.collation] : innerTypes(type).flatMap(collationsIn);
}

export function withCollation(type: DataType, collation: string | undefined): DataType {
  return mapStrings(type, () => stringType(collation));
}
