/** Definitions as SQL that parses back to them. */
import type { ColumnDefinition } from '../syntax/statement.js';
import { type DataType, type Field, quoteIfNeeded, typeSql } from '../types/data-type.js';
import { quoteString } from '../types/value-text.js';

/** Unlike `typeSql`, it keeps the comments of a struct's fields. */
export function typeDefinition(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${typeDefinition(type.element)}>`;
    case 'map':
      return `MAP<${typeDefinition(type.key)}, ${typeDefinition(type.value)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((field) => columnDefinition(field, ': ')).join(', ')}>`;
    default:
      return typeSql(type);
  }
}

export function columnDefinition(column: ColumnDefinition, separator = ' '): string {
  const { name, type, nullable, defaultText } = column;
  return [
    `${quoteIfNeeded(name)}${separator}${typeDefinition(type)}`,
    nullable ? '' : ' NOT NULL',
    defaultText === undefined ? '' : ` DEFAULT ${defaultText}`,
    commentSuffix(column),
  ].join('');
}

export function commentSuffix(field: Field): string {
  const comment = commentOf(field);
  return comment === undefined ? '' : ` COMMENT ${quoteString(comment)}`;
}

export function commentOf({ metadata }: Pick<Field, 'metadata'>): string | undefined {
  return typeof metadata?.comment === 'string' ? metadata.comment : undefined;
}
