/** A schema as DDL and as JSON text, to the character as PySpark writes them. */
import { parseDataType, parseSchema } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import { type DataType, type Field, quoteIfNeeded, typeSql } from '../../types/data-type.js';
import { quoteString } from '../../types/value-text.js';
import { isRecord } from '../values/misfit.js';

const COMMENTS = /--.*|\/\*[^]*?\*\//g;
/** A column's name is followed by a type. A type's name is followed by nothing, or by these. */
const ONE_TYPE =
  /^\s*`?\w+\b`?\s*($|[<(;]|((year|month|day|hour|minute|second)s?|without|collate)\b)/i;

/** Reads one type, such as `array<int>`, or else a list of columns, such as `a INT, b STRING`. */
export function typeOfDdl(ddl: string, settings = DEFAULT_SETTINGS): DataType {
  const isOneType = ONE_TYPE.test(ddl.replace(COMMENTS, ' '));
  return isOneType ? parseDataType(ddl, settings) : parseSchema(ddl, settings);
}

export function fieldDdl({ name, type, nullable, metadata }: Field, separator = ' '): string {
  const comment = metadata?.comment;
  return [
    quoteIfNeeded(name) + separator + typeDdl(type),
    ...(nullable ? [] : ['NOT NULL']),
    ...(typeof comment === 'string' ? ['COMMENT', quoteString(comment)] : []),
  ].join(' ');
}

/** Unlike a type in a message, it has the comments of its fields. */
function typeDdl(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${typeDdl(type.element)}>`;
    case 'map':
      return `MAP<${typeDdl(type.key)}, ${typeDdl(type.value)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((field) => fieldDdl(field, ': ')).join(', ')}>`;
    default:
      return typeSql(type);
  }
}

export function sortedJson(json: unknown): string {
  return JSON.stringify(json, (_, value: unknown) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}
