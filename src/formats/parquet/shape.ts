/** A file's schema as the tree of SQL types that Spark sees in it, with the levels of each node. */
import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { Settings } from '../../settings/settings.js';
import { arrayType, mapType, structType, VARIANT } from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { annotationOf, illegalType, leafType } from './leaf-type.js';
import type { Levels } from './pages.js';
import { innerRecord, type RecordedType, recordedField, refinedLeaf } from './spark-schema.js';

export type Shape = Leaf | ListShape | GroupShape;

interface ShapeBase {
  readonly type: DataType;
  /** The definition level from which a value is not NULL, and the number of lists around it. */
  readonly levels: Levels;
}

/** A primitive column, at the top of the schema or inside a nested one. */
export interface Leaf extends ShapeBase {
  readonly kind: 'leaf';
  readonly element: SchemaElement;
  readonly path: readonly string[];
}

/** An array, whose one child is the element, or a map, whose two are the key and the value. */
export interface ListShape extends ShapeBase {
  readonly kind: 'list';
  readonly children: readonly Shape[];
}

/** A struct, or the parts of a variant. */
export interface GroupShape extends ShapeBase {
  readonly kind: 'group';
  readonly children: readonly Shape[];
  readonly fields: readonly Field[];
  readonly fieldIds: readonly (number | undefined)[];
}

export const TOP: Levels = { definition: 0, repetition: 0 };

/** The shape of a top-level column. `recorded` is what Spark noted of its type, if anything. */
export function columnShape(column: SchemaTree, recorded: RecordedType, settings: Settings): Shape {
  return new ShapeBuilder(settings).field(column, TOP, recorded);
}

export function leavesOf(shape: Shape): Leaf[] {
  return shape.kind === 'leaf' ? [shape] : shape.children.flatMap(leavesOf);
}

/** The levels from which a list at these levels has an item. */
export function itemLevels({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, repetition: repetition + 1 };
}

class ShapeBuilder {
  constructor(private readonly settings: Settings) {}

  /** A repeated field that no list or map explains is an array that is never NULL. */
  field(node: SchemaTree, outer: Levels, recorded: RecordedType): Shape {
    const { repetition_type: repetition } = node.element;
    if (repetition === 'REPEATED') {
      const element = this.value(node, itemLevels(outer), innerRecord(recorded, 'elementType'));
      return { kind: 'list', type: arrayType(element.type), levels: outer, children: [element] };
    }
    const definition = outer.definition + Number(repetition !== 'REQUIRED');
    return this.value(node, { ...outer, definition }, recorded);
  }

  private value(node: SchemaTree, levels: Levels, recorded: RecordedType): Shape {
    const { element, path } = node;
    if (element.type !== undefined) {
      const type = refinedLeaf(leafType(element, this.settings), recorded, this.settings);
      return { kind: 'leaf', type, levels, element, path };
    }
    switch (annotationOf(element)?.type) {
      case 'LIST':
        return this.array(node, levels, innerRecord(recorded, 'elementType'));
      case 'MAP':
        return this.map(node, levels, recorded);
      default:
        return this.group(node, levels, recorded);
    }
  }

  /** A list has three levels, but in the layouts of older writers the middle one is the element. */
  private array(list: SchemaTree, levels: Levels, recorded: RecordedType): Shape {
    const repeated = repeatedChild(list);
    const isElement =
      repeated.children.length !== 1 ||
      ['array', `${list.element.name}_tuple`].includes(repeated.element.name);
    const element = isElement
      ? this.value(repeated, itemLevels(levels), recorded)
      : this.field(repeated.children[0], itemLevels(levels), recorded);
    return { kind: 'list', type: arrayType(element.type), levels, children: [element] };
  }

  private map(map: SchemaTree, levels: Levels, recorded: RecordedType): Shape {
    const entry = repeatedChild(map).children;
    if (![1, 2].includes(entry.length)) throw illegalType(map.element, 'a malformed map');
    const key = this.field(entry[0], itemLevels(levels), innerRecord(recorded, 'keyType'));
    // A map may have no values, and is then the list of its keys.
    if (entry.length === 1)
      return { kind: 'list', type: arrayType(key.type), levels, children: [key] };
    const value = this.field(entry[1], itemLevels(levels), innerRecord(recorded, 'valueType'));
    return { kind: 'list', type: mapType(key.type, value.type), levels, children: [key, value] };
  }

  private group(node: SchemaTree, levels: Levels, recorded: RecordedType): Shape {
    if (node.children.length === 0) throw illegalType(node.element, 'a group without fields');
    const records = node.children.map(({ element }) => recordedField(recorded, element.name));
    const children = node.children.map((child, at) => this.field(child, levels, records[at].type));
    const fields = node.children.map(({ element: { name } }, at) => ({
      ...records[at],
      name,
      type: children[at].type,
      nullable: true,
    }));
    const isVariant = recorded === 'variant' || annotationOf(node.element)?.type === 'VARIANT';
    const type = isVariant ? VARIANT : structType(fields);
    const fieldIds = node.children.map(({ element }) => element.field_id);
    return { kind: 'group', type, levels, children, fields, fieldIds };
  }
}

function repeatedChild({ element, children }: SchemaTree): SchemaTree {
  if (children.length === 1 && children[0].element.repetition_type === 'REPEATED') {
    return children[0];
  }
  throw illegalType(element, 'a list or a map that has no repeated field');
}
