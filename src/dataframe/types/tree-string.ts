import { type DataType, type Field, isNested, typeName } from '../../types/data-type.js';
import { escapeControls } from '../results/show.js';

/** The tree spells integers as Scala does, not as SQL does. */
const TREE_NAMES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
};

export function treeString(fields: readonly Field[]): string {
  return ['root', ...fieldLines(fields), ''].join('\n');
}

function fieldLines(fields: readonly Field[]): string[] {
  return fields.flatMap(({ name, type, nullable }) =>
    branch(escapeControls(name), type, ` (nullable = ${nullable})`),
  );
}

function branch(label: string, type: DataType, note = ''): string[] {
  const name = isNested(type) ? type.kind : (TREE_NAMES[type.kind] ?? typeName(type));
  return [` |-- ${label}: ${name}${note}`, ...innerLines(type).map((line) => ` |   ${line}`)];
}

function innerLines(type: DataType): string[] {
  switch (type.kind) {
    case 'array':
      return branch('element', type.element, ` (containsNull = ${type.containsNull})`);
    case 'map':
      return [
        ...branch('key', type.key),
        ...branch('value', type.value, ` (valueContainsNull = ${type.valueContainsNull})`),
      ];
    case 'struct':
      return fieldLines(type.fields);
    default:
      return [];
  }
}
