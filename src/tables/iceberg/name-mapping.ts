/** Files that were added to a table have no field ids. A property of the table gives their names. */
import { fieldIdOf } from '../../formats/matching.js';
import { type DataType, type Field, structType } from '../../types/data-type.js';

export interface MappedField {
  readonly 'field-id'?: number;
  readonly names: readonly string[];
  readonly fields?: readonly MappedField[];
}

/** The paths of a file's fields, down to its leaves. A list or a map may add steps of its own. */
export type StoredPaths = readonly (readonly string[])[];

/** The field under the names that the file has for it and its parts. */
export function withStoredNames(
  field: Field,
  mapping: readonly MappedField[],
  paths: StoredPaths,
  isTop = true,
): Field {
  const id = fieldIdOf(field);
  const { names = [], fields = [] } = mapping.find((each) => each['field-id'] === id) ?? {};
  const under = (name: string) =>
    paths.flatMap((path) => {
      const at = path.indexOf(name);
      return at === 0 || (at > 0 && !isTop) ? [path.slice(at + 1)] : [];
    });
  // The stand-in is no file's name, so the field is NULL.
  const name = names.find((each) => under(each).length > 0) ?? `\0${id}`;
  return { name, nullable: true, type: mappedType(field.type, fields, under(name)) };
}

function mappedType(type: DataType, mapping: readonly MappedField[], paths: StoredPaths): DataType {
  const inner = (part: DataType, name: string) =>
    mappedType(part, mapping.find(({ names }) => names.includes(name))?.fields ?? [], paths);
  switch (type.kind) {
    case 'struct':
      return structType(type.fields.map((field) => withStoredNames(field, mapping, paths, false)));
    case 'array':
      return { ...type, element: inner(type.element, 'element') };
    case 'map':
      return { ...type, key: inner(type.key, 'key'), value: inner(type.value, 'value') };
    default:
      return type;
  }
}
