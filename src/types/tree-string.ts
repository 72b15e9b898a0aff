import { type DataType, type Field, isNested, typeName } from './data-type.js';
import { escapeControls } from './escape-controls.js';

/** A schema spells integers as Scala does, not as SQL does. */
const SCALA_NAMES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
};

/** The name of a type in a printed schema, and in JSON. A nested type's leaves out what is in it. */
export function schemaTypeName(type: DataType): string {
  return isNested(type) ? type.kind : (SCALA_NAMES[type.kind] ?? typeName(type));
}

/** As in Spark, a `maxDepth` below 1 means no limit. */
export function treeString(fields: readonly Field[], maxDepth = 0): string {
  return ['root', ...fieldLines(fields, maxDepth > 0 ? maxDepth : Infinity), ''].join('\n');
}

function fieldLines(fields: readonly Field[], depth: number): string[] {
  return fields.flatMap(({ name, type, nullable }) =>
    branch(escapeControls(name), type, depth, ` (nullable = ${nullable})`),
  );
}

function branch(label: string, type: DataType, depth: number, note = ''): string[] {
  const inner = depth > 1 ? innerLines(type, depth - 1) : [];
  return [` |-- ${label}: ${schemaTypeName(type)}${note}`, ...inner.map((line) => ` |   ${line}`)];
}

function innerLines(type: DataType, depth: number): string[] {
  switch (type.kind) {
    case 'array':
      return branch('element', type.element, depth, ` (containsNull = ${type.containsNull})`);
    case 'map':
      return [
        ...branch('key', type.key, depth),
        ...branch('value', type.value, depth, ` (valueContainsNull = ${type.valueContainsNull})`),
      ];
    case 'struct':
      return fieldLines(type.fields, depth);
    default:
      return [];
  }
}
