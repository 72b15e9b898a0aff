import { REDACTED } from '../errors/secrets.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { isRedacted } from './redaction.js';
import { setting, type Settings } from './settings.js';

/** `${key}` or `${source:key}`. */
const VARIABLE = /\$\{(?:(\w+):)?([^\s}]+)\}/g;
const SETTING_SOURCES = ['spark', 'sparkconf', 'hiveconf', 'hivevar'];
/** Spark reveals these unredacted, which would hand the process's secrets to any SQL. */
const PROCESS_SOURCES = ['env', 'system'];

/**
 * SQL text with the value of a setting in the place of each `${key}`. As in Spark, this holds inside
 * quotes too, a key that is not set stands for nothing, and a secret is redacted.
 */
export function withVariables(sql: string, settings: Settings): string {
  return setting(settings, 'spark.sql.variable.substitute') ? expand(sql, settings, []) : sql;
}

function expand(text: string, settings: Settings, expanding: readonly string[]): string {
  return text.replace(VARIABLE, (written, source: string = 'spark', key: string) => {
    if (PROCESS_SOURCES.includes(source)) throw notImplemented(`variables such as ${written}`);
    if (!SETTING_SOURCES.includes(source)) return written;
    if (expanding.includes(key)) {
      throw new SparkError('INVALID_QUERY', `The value of ${written} refers to itself.`);
    }
    const value = settings.values.get(key) ?? '';
    if (isRedacted(key, value, settings)) return REDACTED;
    return expand(value, settings, [...expanding, key]);
  });
}
