import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { collationsIn, INDETERMINATE } from '../../types/collation/names.js';
import type { Field } from '../../types/data-type.js';

export function findRepeatedName(names: readonly string[], settings: Settings): string | undefined {
  const folded = names.map((name) => foldName(name, settings));
  return names.find((_, index) => folded.indexOf(folded[index]) < index);
}

export function checkDistinctNames(names: readonly string[], settings: Settings): void {
  const repeated = findRepeatedName(names, settings);
  if (repeated === undefined) return;
  const message = `There are two columns named \`${repeated}\`. Rename or remove one.`;
  throw new SparkError('COLUMN_ALREADY_EXISTS', message);
}

export function findColumn<Named extends { readonly name: string }>(
  columns: readonly Named[],
  name: string,
  settings: Settings,
): Named | undefined {
  return columns.find((column) => foldName(column.name, settings) === foldName(name, settings));
}

export function requireColumn<Named extends { readonly name: string }>(
  columns: readonly Named[],
  name: string,
  settings: Settings,
): Named {
  const column = findColumn(columns, name, settings);
  if (column) return column;
  const message = `There is no column \`${name}\`.${didYouMean(name, namesOf(columns))}`;
  throw new SparkError('UNRESOLVED_COLUMN.WITH_SUGGESTION', message);
}

export function namesOf(columns: readonly { readonly name: string }[]): string[] {
  return columns.map(({ name }) => name);
}

/** A table or a view must know how its text compares. */
export function checkCollationsKnown(columns: readonly Field[]): void {
  const column = columns.find(({ type }) => collationsIn(type).includes(INDETERMINATE));
  if (!column) return;
  const message = `The column \`${column.name}\` mixes collations. Choose one with COLLATE.`;
  throw new SparkError('INDETERMINATE_COLLATION_IN_SCHEMA', message);
}
