/** Putting arrays, maps and structs together from the values and the levels of their leaves. */
import { type DataType, type Field, innerTypes } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import type { Vector } from '../../vector/vector.js';
import type { SlotLevels } from './column-chunk.js';
import type { StoredName } from '../matching.js';
import type { Levels } from './pages.js';
import { itemLevels, leavesOf } from './shape.js';
import type { GroupShape, Leaf, ListShape, Shape } from './shape.js';
import { variantBuilder } from './variant.js';

/** One row group's columns, as the assembly needs them. */
export interface LeafSource {
  read(leaf: Leaf, type: DataType): Promise<{ vector: Vector; levels: SlotLevels }>;
  find(stored: readonly StoredName[], field: Field): number;
  mismatch(stored: DataType, wanted: DataType): Error;
}

interface Assembled {
  /** One for each place that the nearest list around the shape has, or for each row. */
  readonly values: readonly Value[];
  /** Those of any leaf inside: all tell the same of the shape itself and of what is around it. */
  readonly levels: SlotLevels;
}

/** Reads a shape as `type`. A slot opens a place for it if it is within the levels `place`. */
export async function assemble(
  shape: Shape,
  type: DataType,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  if (shape.kind === 'leaf') {
    const { vector, levels } = await source.read(shape, type);
    return { values: valuesOf(vector).filter((_, slot) => opens(levels, slot, place)), levels };
  }
  if (shape.kind === 'group') return assembleGroup(shape, type, place, source);
  if (type.kind !== shape.type.kind) throw source.mismatch(shape.type, type);
  const types = innerTypes(type);
  const inner = itemLevels(shape.levels);
  const children = await Promise.all(
    shape.children.map((child, at) => assemble(child, types[at], inner, source)),
  );
  const lists = children.map((child) => listsOf(child, shape, place));
  if (type.kind === 'map' && children[0].values.includes(null))
    throw new Error('a map has a NULL key');
  const values =
    type.kind === 'array'
      ? lists[0]
      : lists[0].map((keys, at) => keys && { keys, values: alike(lists[1][at], keys) });
  return { values, levels: children[0].levels };
}

function opens({ definitions, repetitions }: SlotLevels, slot: number, place: Levels): boolean {
  return definitions[slot] >= place.definition && repetitions[slot] <= place.repetition;
}

function listsOf(items: Assembled, shape: ListShape, place: Levels): (Value[] | null)[] {
  const { levels, values } = items;
  const inner = itemLevels(shape.levels);
  const lists: (Value[] | null)[] = [];
  let list: Value[] | null = null;
  for (let slot = 0, next = 0; slot < levels.definitions.length; slot++) {
    if (opens(levels, slot, place)) {
      lists.push((list = levels.definitions[slot] >= shape.levels.definition ? [] : null));
    }
    if (!opens(levels, slot, inner)) continue;
    if (!list) throw new Error('a list has items and no start');
    list.push(values[next++]);
  }
  return lists;
}

/** Reads only the fields that `type` has. One that the file lacks is NULL. */
async function assembleGroup(
  shape: GroupShape,
  type: DataType,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  if (type.kind !== 'struct' && type.kind !== 'variant') throw source.mismatch(shape.type, type);
  const build = type.kind === 'variant' ? variantBuilder(shape.fields) : (parts: Value[]) => parts;
  if (!build) throw source.mismatch(shape.type, type);
  const stored = shape.fields.map(({ name }, at) => ({ name, field_id: shape.fieldIds[at] }));
  const fields = await Promise.all(
    (type.kind === 'struct' ? type : shape).fields.map(async (field) => {
      const at = source.find(stored, field);
      return at < 0 ? undefined : assemble(shape.children[at], field.type, place, source);
    }),
  );
  const [anyLeaf] = leavesOf(shape);
  const { levels } = fields.find((field) => field) ?? (await source.read(anyLeaf, anyLeaf.type));
  const values: Value[] = [];
  for (let slot = 0; slot < levels.definitions.length; slot++) {
    if (!opens(levels, slot, place)) continue;
    const isPresent = levels.definitions[slot] >= shape.levels.definition;
    const at = values.length;
    values.push(isPresent ? build(fields.map((field) => field?.values[at] ?? null)) : null);
  }
  for (const field of fields) if (field) alike(field.values, values);
  return { values, levels };
}

function alike(values: readonly Value[] | null, others: readonly Value[]): readonly Value[] {
  if (values?.length === others.length) return values;
  throw new Error('the parts of a nested column differ in length');
}
