import { partitionColumns, type StoredTable } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Literal } from '../../logical/expression.js';
import type { Term } from '../../syntax/expression.js';
import type { ColumnDefinition, PartitionClause } from '../../syntax/statement.js';
import { STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { findColumn } from './column-names.js';
import { storedValue } from './defaults.js';
import type { WriteScope } from './scope.js';

/** The values that a PARTITION clause gives, by the names that the table has for the columns. */
export type GivenValues = ReadonlyMap<string, Literal>;

export async function givenValues(
  clause: PartitionClause,
  table: Pick<StoredTable, 'name' | 'columns' | 'partitionedBy'>,
  scope: WriteScope,
): Promise<GivenValues> {
  const values = new Map<string, Literal>();
  for (const { column: name, value } of clause) {
    const column = findColumn(partitionColumns(table), name, scope.settings);
    if (!column) {
      const message = `${nameText(table.name)} is not partitioned by \`${name}\`.`;
      throw new SparkError('PARTITIONS_NOT_FOUND', message);
    }
    if (!value) continue;
    const stored = await storedValue(readAs(column, value), column, scope);
    values.set(column.name, stored.value === '' ? literal(null, stored.type) : stored);
  }
  return values;
}

/** For the statements other than INSERT, in which each column that is named needs a value. */
export function selectedValues(
  clause: PartitionClause,
  table: StoredTable,
  scope: WriteScope,
): Promise<GivenValues> {
  const open = clause.find(({ value }) => !value);
  if (!open) return givenValues(clause, table, scope);
  const message = `The partition column \`${open.column}\` needs a value.`;
  throw new SparkError('INVALID_SQL_SYNTAX.EMPTY_PARTITION_VALUE', message);
}

/** For a clause that must name one partition. */
export async function allValues(
  clause: PartitionClause,
  table: StoredTable,
  scope: WriteScope,
): Promise<GivenValues> {
  const given = await selectedValues(clause, table, scope);
  if (given.size === table.partitionedBy.length) return given;
  const message = `Give a value for each partition column: ${table.partitionedBy.join(', ')}.`;
  throw new SparkError('INVALID_QUERY', message);
}

/** Spark keeps a partition's value as text, so `p = '7'` suits a column of integers. */
function readAs({ type }: ColumnDefinition, value: Term): Term {
  const text: Term = { kind: 'cast', operand: value, type: STRING, isTry: false };
  return type.kind === 'string' ? text : { kind: 'cast', operand: text, type, isTry: false };
}

export function valuesByName(given: GivenValues): Map<string, Value> {
  return new Map([...given].map(([name, { value }]) => [name, value]));
}
