/** Trees that count, cut or order the rows of their input. */
import { SparkError } from '../../errors/spark-error.js';
import type { Relation, SortRelation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { isMapping, wrongArgument } from '../arguments.js';
import { type ColumnList, namedColumns } from '../column.js';
import { callTerm } from '../terms.js';
import { literalOf } from '../values/literal.js';

/**
 * A transformation whose arguments have been checked, and that waits for its input's tree.
 * @internal
 */
export type Build = (input: Relation, settings: Settings) => Relation;

export interface SortOptions {
  /** `false` sorts a column from greatest to least. One value for all columns, or one for each. */
  readonly ascending?: boolean | readonly boolean[];
}

export type SortArguments = ColumnList | readonly [...ColumnList, SortOptions];

/** @internal */
export function counted(input: Relation): Relation {
  return { kind: 'select', input, items: [callTerm('count', [literalOf(1)])] };
}

/** @internal */
export function limited(input: Relation, count: number): Relation {
  return { kind: 'limit', input, count: literalOf(count) };
}

/** @internal */
export function sorted(
  given: SortArguments,
): (input: Relation, settings: Settings) => SortRelation {
  const hasOptions = isMapping(given.at(-1));
  const { ascending = true } = (hasOptions ? given.at(-1) : {}) as SortOptions;
  const columns = namedColumns((hasOptions ? given.slice(0, -1) : given) as ColumnList);
  if (columns.length === 0) throw new SparkError('INVALID_ARGUMENT', 'Give a column to sort by.');
  const directions = typeof ascending === 'boolean' ? columns.map(() => ascending) : ascending;
  if (directions.length !== columns.length) {
    throw wrongArgument('ascending', 'a boolean, or one for each column', ascending);
  }
  const keys = columns.map((column, index) => (directions[index] ? column : column.desc()));
  return (input, settings) => ({
    kind: 'sort',
    input,
    keys: keys.map((key) => key.toSortTerm(settings)),
    ordinals: true,
  });
}
