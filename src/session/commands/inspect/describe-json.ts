/** DESCRIBE EXTENDED … AS JSON. */
import type { Entry } from '../../../catalog/entries.js';
import { lastPart } from '../../../catalog/names.js';
import { commentOf } from '../../../catalog/sql-text.js';
import type { Relation } from '../../../syntax/relation.js';
import type { ColumnDefinition } from '../../../syntax/statement.js';
import type { DataType } from '../../../types/data-type.js';
import { output } from '../output.js';
import type { Details } from './details.js';

const NAME_LABELS = ['Catalog', 'Database', 'Table'];

export function describeAsJson(
  entry: Entry,
  columns: readonly ColumnDefinition[],
  details: Details,
): Relation {
  const { name } = entry;
  const partitionedBy = entry.kind === 'table' ? entry.partitionedBy : [];
  const facts = details
    .filter(([label]) => !NAME_LABELS.includes(label))
    .map(([label, fact]) => [
      label.toLowerCase().replaceAll(' ', '_'),
      fact instanceof Date ? fact.toISOString().replace(/\.\d+/, '') : fact,
    ]);
  const description: unknown = {
    table_name: lastPart(name),
    catalog_name: name.at(-3),
    namespace: name.slice(-2, -1),
    schema_name: name.at(-2),
    columns: columns.map(columnJson),
    partition_columns: partitionedBy.length > 0 ? partitionedBy : undefined,
    ...Object.fromEntries(facts),
  };
  return output(['json_metadata'], [[JSON.stringify(description)]]);
}

function columnJson(column: ColumnDefinition): object {
  const { name, type, nullable, defaultText } = column;
  return { name, type: typeJson(type), nullable, comment: commentOf(column), default: defaultText };
}

function typeJson(type: DataType): object {
  const name = type.kind;
  switch (type.kind) {
    case 'string':
      return { name, collation: type.collation ?? 'UTF8_BINARY' };
    case 'decimal':
      return { name, precision: type.precision, scale: type.scale };
    case 'timestamp':
      return { name: 'timestamp_ltz' };
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return { name: 'interval', start_unit: type.start, end_unit: type.end };
    case 'array':
      return { name, element_type: typeJson(type.element), element_nullable: type.containsNull };
    case 'map':
      return {
        name,
        key_type: typeJson(type.key),
        value_type: typeJson(type.value),
        value_nullable: type.valueContainsNull,
      };
    case 'struct':
      return { name, fields: type.fields.map(columnJson) };
    default:
      return { name };
  }
}
