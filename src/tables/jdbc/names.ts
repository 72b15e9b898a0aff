import { SparkError } from '../../errors/spark-error.js';
import { foldName, type Settings } from '../../settings/settings.js';

interface Named {
  readonly name: string;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** PostgreSQL tells letter cases apart, so the very name wins over one that only folds to it. */
export function findNamed<Item extends Named>(
  items: readonly Item[],
  name: string,
  settings: Settings,
): Item | undefined {
  return (
    items.find((item) => item.name === name) ??
    items.find((item) => foldName(item.name, settings) === foldName(name, settings))
  );
}

export function requireNamed<Item extends Named>(
  items: readonly Item[],
  name: string,
  table: string,
  settings: Settings,
): Item {
  const item = findNamed(items, name, settings);
  if (item) return item;
  const message = `There is no column \`${name}\` in ${table}. It has ${items.map((it) => it.name).join(', ')}.`;
  throw new SparkError('COLUMN_NOT_DEFINED_IN_TABLE', message);
}
