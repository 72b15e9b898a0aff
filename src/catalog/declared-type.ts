/**
 * A query computes with STRING where a table declares CHAR or VARCHAR. As in Spark, the column's
 * metadata remembers the declared type, so that a table or a view made from the query has it too.
 */
import { parseDataType } from '../parser/parse.js';
import { settingsOf } from '../settings/settings.js';
import { type Field, type Metadata, typeName, withoutLengths } from '../types/data-type.js';
import { typeDefinition } from './sql-text.js';

const KEY = '__CHAR_VARCHAR_TYPE_STRING';

export function metadataWithLengths({ type, metadata }: Field): Metadata | undefined {
  if (typeName(type) === typeName(type, false)) return metadata;
  return { ...metadata, [KEY]: type.kind === 'string' ? typeName(type) : typeDefinition(type) };
}

export function declaredField({ name, type, nullable, metadata }: Field): Field {
  const { [KEY]: text, ...rest } = metadata ?? {};
  if (typeof text !== 'string') return { name, type, nullable, metadata };
  const declared = parseDataType(text, settingsOf());
  const isCurrent = typeName(withoutLengths(declared)) === typeName(type, false);
  return { name, type: isCurrent ? declared : type, nullable, metadata: rest };
}
