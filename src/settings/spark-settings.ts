/** Spark's own list of its `spark.sql.` settings, which `npm run oracle:settings` records. */
import LIST from './spark-settings.json' with { type: 'json' };

const PREFIX = 'spark.sql.';

/** The key without `spark.sql.`, as the tables have it. Empty for a key of another family. */
export function sqlNameOf(key: string): string {
  return key.startsWith(PREFIX) ? key.slice(PREFIX.length) : '';
}

function lookUp<Entry>(table: Readonly<Record<string, Entry>>, key: string): Entry | undefined {
  const name = sqlNameOf(key);
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function isSparkSetting(key: string): boolean {
  return lookUp(LIST.defaults, key) !== undefined;
}

export function sparkDefault(key: string): string | undefined {
  return lookUp(LIST.defaults, key) ?? undefined;
}

export function isStaticInSpark(key: string): boolean {
  return LIST.static.includes(sqlNameOf(key));
}

/** For a setting that Spark has removed, the one value that it still takes. */
export function valueOfRemoved(key: string): string | undefined {
  return lookUp(LIST.removed, key);
}

/** A setting of Spark's own processes, such as `spark.executor.memory`, and not of a session. */
export function isCoreSetting(key: string): boolean {
  return isAmong(key, LIST.core);
}

export type NumberKind = keyof typeof LIST.numbers;

export function numberKindOf(key: string): NumberKind | undefined {
  const kinds = Object.keys(LIST.numbers) as NumberKind[];
  return kinds.find((kind) => isAmong(sqlNameOf(key), LIST.numbers[kind]));
}

function isAmong(name: string, names: string): boolean {
  return name !== '' && names.split(' ').includes(name);
}
