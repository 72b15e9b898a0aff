/**
 * In a schema's JSON, a collated string is a plain one, for older readers. Its field's metadata names
 * the collation, by the path from the field: `{"__COLLATIONS": {"tags.element": "icu.de_CI"}}`.
 */
import type { DataType, Field, StringType } from '../data-type.js';
import { collationNamed, INDETERMINATE } from './names.js';

const KEY = '__COLLATIONS';

/** It stops at a struct, whose fields have metadata of their own. */
function mapOwnStrings(
  type: DataType,
  path: string,
  change: (type: StringType, path: string) => DataType,
): DataType {
  if (type.kind === 'string') return change(type, path);
  if (type.kind === 'array')
    return { ...type, element: mapOwnStrings(type.element, `${path}.element`, change) };
  if (type.kind !== 'map') return type;
  return {
    ...type,
    key: mapOwnStrings(type.key, `${path}.key`, change),
    value: mapOwnStrings(type.value, `${path}.value`, change),
  };
}

export function collationsToMetadata(field: Field): Field {
  const paths: [string, string][] = [];
  const type = mapOwnStrings(field.type, field.name, ({ collation, ...plain }, path) => {
    if (collation)
      paths.push([path, `${collation.startsWith('UTF8_') ? 'spark' : 'icu'}.${collation}`]);
    return plain;
  });
  return paths.length > 0
    ? { ...field, type, metadata: { ...field.metadata, [KEY]: Object.fromEntries(paths) } }
    : field;
}

export function collationsFromMetadata(field: Field): Field {
  const { [KEY]: paths, ...metadata } = field.metadata ?? {};
  if (typeof paths !== 'object' || paths === null) return field;
  const names = new Map(Object.entries(paths));
  const type = mapOwnStrings(field.type, field.name, (plain, path) => {
    const name = (names.get(path) as string | undefined)?.split('.')[1];
    return name
      ? { ...plain, collation: name === INDETERMINATE ? name : collationNamed([name]) }
      : plain;
  });
  const { name, nullable } = field;
  return Object.keys(metadata).length > 0
    ? { name, type, nullable, metadata }
    : { name, type, nullable };
}

/** `collationsFromMetadata` for a field and all the fields inside it. */
export function withRecordedCollations(field: Field): Field {
  return collationsFromMetadata({ ...field, type: insideStructs(field.type) });
}

function insideStructs(type: DataType): DataType {
  if (type.kind === 'array') return { ...type, element: insideStructs(type.element) };
  if (type.kind === 'map')
    return { ...type, key: insideStructs(type.key), value: insideStructs(type.value) };
  return type.kind === 'struct'
    ? { ...type, fields: type.fields.map(withRecordedCollations) }
    : type;
}
