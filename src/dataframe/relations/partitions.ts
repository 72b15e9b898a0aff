/** Trees that say how a cluster spreads the rows. A local session has one partition. */
import type { Placement } from '../../syntax/cluster.js';
import type { Settings } from '../../settings/settings.js';
import { checkText, checkWhole } from '../arguments.js';
import { type Column, type ColumnList, namedColumns, operandOf, valueColumn } from '../column.js';
import type { Build } from './rows.js';

export type PartitionArguments = [count: number | ColumnList[number], ...columns: ColumnList];

/** @internal */
export function byHash(given: PartitionArguments): Build {
  const { count, columns } = partitioningOf(given);
  return partitioned(columns, () => ({ kind: 'hash', count }));
}

/** @internal */
export function byRange(given: PartitionArguments): Build {
  const { count, columns } = partitioningOf(given);
  return partitioned(columns, (keys, settings) => ({
    kind: 'range',
    count,
    keys: keys.map((key) => key.toSortTerm(settings)),
  }));
}

/** @internal */
export function byId(count: number, column: ColumnList[number]): Build {
  checkWhole('The number of partitions', count, 1);
  return partitioned([column], () => ({ kind: 'id', count }));
}

/** @internal */
export function coalesced(count: number): Build {
  checkWhole('The number of partitions', count, 1);
  return partitioned([], () => ({ kind: 'coalesce', count }));
}

/** @internal */
export function hinted(name: string, parameters: readonly unknown[]): Build {
  checkText("A hint's name", name);
  const values = parameters.map(valueColumn);
  return partitioned([], (_, settings) => ({
    kind: 'hint',
    name,
    parameters: values.map((value) => operandOf(value, settings)),
  }));
}

function partitioningOf([first, ...rest]: PartitionArguments): {
  count?: number;
  columns: ColumnList;
} {
  if (typeof first !== 'number') return { columns: [first, ...rest] };
  checkWhole('The number of partitions', first, 1);
  return { count: first, columns: rest };
}

/** SQL's DISTRIBUTE BY, with all that a cluster needs to know. */
function partitioned(
  list: ColumnList,
  place: (columns: readonly Column[], settings: Settings) => Placement,
): Build {
  const columns = namedColumns(list);
  return (input, settings) => ({
    kind: 'sort',
    input,
    keys: [],
    partitionBy: columns.map((column) => operandOf(column, settings)),
    ordinals: false,
    placement: place(columns, settings),
  });
}
