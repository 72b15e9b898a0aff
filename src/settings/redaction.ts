/** Spark's rule for what is a secret: an entry whose key or value matches one of two patterns. */
import { isSecretKey, REDACTED, shownValue } from '../errors/secrets.js';
import { notImplemented } from '../errors/spark-error.js';
import { REDACTION_SETTINGS } from './definitions/redaction.js';
import { setting, type Settings } from './settings.js';

type Options = Readonly<Record<string, string>>;

const ENTRY_PATTERNS = ['spark.redaction.regex', 'spark.sql.redaction.options.regex'] as const;

/** Hadoop's keys hold the credentials of the engine itself, which no choice of patterns reveals. */
export function isRedacted(key: string, value: string, settings: Settings): boolean {
  if (key.startsWith('spark.hadoop.') && isSecretKey(key)) return true;
  return ENTRY_PATTERNS.some((name) => {
    const pattern = compiled(name, setting(settings, name));
    return key.search(pattern) >= 0 || value.search(pattern) >= 0;
  });
}

/** The value of a setting, an option or a property, as a listing shows it. */
export function redactedValue(key: string, value: string, settings: Settings): string {
  return isRedacted(key, value, settings) ? REDACTED : shownValue(key, value);
}

export function redactedOptions(options: Options, settings: Settings): Options {
  return Object.fromEntries(
    Object.entries(options).map(([key, value]) => [key, redactedValue(key, value, settings)]),
  );
}

/** The text of EXPLAIN, without the parts that the session asked to hide. */
export function redactedPlan(text: string, settings: Settings): string {
  const key = 'spark.sql.redaction.string.regex';
  const source = setting(settings, key);
  return source === '' ? text : text.replace(compiled(key, source), REDACTED);
}

export function isRedactionKey(key: string): boolean {
  return Object.hasOwn(REDACTION_SETTINGS, key);
}

export function checkRedactionPattern(key: string, text: string): void {
  if (isRedactionKey(key)) compiled(key, text);
}

/**
 * The patterns are Java's, and are needed before `functions/regexp` can load. So only a leading
 * `(?i)` and the syntax that JavaScript shares are taken: its Unicode mode rejects the rest, but
 * for `&&` and `\p`, which it would read differently.
 */
function compiled(key: string, source: string): RegExp {
  const body = source.replace(/^\(\?i\)/, '');
  const refusal = () =>
    notImplemented(`${key}=${source}, which is not a pattern of both Java and JavaScript,`);
  if (/&&|\\p/i.test(body)) throw refusal();
  try {
    return new RegExp(body, body === source ? 'gu' : 'giu');
  } catch {
    throw refusal();
  }
}
