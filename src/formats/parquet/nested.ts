/** Putting arrays, maps and structs together from the values and the levels of their leaves. */
import { type FieldUse, NO_FIELDS } from '../../logical/field-use.js';
import {
  type DataType,
  type Field,
  innerTypes,
  structType,
  VARIANT,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import { flatten } from '../../vector/reshape.js';
import {
  constantVector,
  listVector,
  rangesOf,
  structVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import type { StoredName } from '../matching.js';
import type { SlotLevels } from './column-chunk.js';
import type { Levels } from './pages.js';
import { type GroupShape, itemLevels, type Leaf, type ListShape, type Shape } from './shape.js';
import { variantBuilder } from './variant.js';

/** One row group's columns, as the assembly needs them. */
export interface LeafSource {
  /** The vector has a row for each slot whose definition level is at least `place`. */
  read(leaf: Leaf, type: DataType, place: number): Promise<Assembled>;
  find(stored: readonly StoredName[], field: Field): number;
  mismatch(stored: DataType, wanted: DataType): Error;
}

export interface Assembled {
  /** A row for each item of the nearest list around the shape, or for each row of the file. */
  readonly vector: Vector;
  /** Those of any leaf inside: all tell the same of the shape itself and of what is around it. */
  readonly levels: SlotLevels;
}

export interface WantedValue {
  readonly type: DataType;
  readonly use: FieldUse;
}

/** Reads a shape as a type. A slot opens a place for it if it is within the levels `place`. */
export function assemble(
  shape: Shape,
  wanted: WantedValue,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  if (shape.kind === 'leaf') return source.read(shape, wanted.type, place.definition);
  if (shape.kind === 'group') return assembleGroup(shape, wanted, place, source);
  return assembleList(shape, wanted, place, source);
}

async function assembleList(
  shape: ListShape,
  { type, use }: WantedValue,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  if (type.kind !== shape.type.kind) throw source.mismatch(shape.type, type);
  const isKey = (at: number) => type.kind === 'map' && at === 0;
  const items = innerTypes(type).map((inner, at): WantedValue => ({
    type: inner,
    use: isKey(at) ? 'all' : use,
  }));
  const parts = await Promise.all(
    shape.children.map((child, at) => assemble(child, items[at], itemLevels(shape.levels), source)),
  );
  const [{ levels, vector: first }] = parts;
  if (type.kind === 'map' && flatten(first).validity?.includes(0))
    throw new Error('a map has a NULL key');
  const offsets = offsetsOfLists(levels, place, itemLevels(shape.levels));
  const validity = validityOfPlaces(levels, place, shape.levels.definition, offsets.length - 1);
  const children = parts.map(({ vector }) => ofLength(vector, offsets[offsets.length - 1]));
  return { vector: listVector(type, rangesOf(offsets), children, validity), levels };
}

/** Reads only the fields that are used. The others are NULL, as is one that the file lacks. */
async function assembleGroup(
  shape: GroupShape,
  { type, use }: WantedValue,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  if (type.kind === 'variant') return assembleVariant(shape, place, source);
  if (type.kind !== 'struct') throw source.mismatch(shape.type, type);
  const stored = shape.fields.map(({ name }, at) => ({ name, field_id: shape.fieldIds[at] }));
  const parts = await Promise.all(
    type.fields.map(async (field, index) => {
      const own = use === 'all' ? use : use.get(index);
      const at = own ? source.find(stored, field) : -1;
      if (!own || at < 0) return undefined;
      return assemble(shape.children[at], { type: field.type, use: own }, place, source);
    }),
  );
  const [anyChild] = shape.children;
  const { levels, vector } =
    parts.find((part) => part) ??
    (await assemble(anyChild, { type: anyChild.type, use: NO_FIELDS }, place, source));
  const { length } = vector;
  const children = parts.map((part, at) =>
    part ? ofLength(part.vector, length) : constantVector(type.fields[at].type, null, length),
  );
  const validity = validityOfPlaces(levels, place, shape.levels.definition, length);
  return { vector: structVector(type, length, children, validity), levels };
}

async function assembleVariant(
  shape: GroupShape,
  place: Levels,
  source: LeafSource,
): Promise<Assembled> {
  const build = variantBuilder(shape.fields);
  if (!build) throw source.mismatch(shape.type, VARIANT);
  const { vector, levels } = await assembleGroup(
    shape,
    { type: structType(shape.fields), use: 'all' },
    place,
    source,
  );
  const variants = valuesOf(vector).map((parts) => parts && build(parts as Value[]));
  return { vector: vectorOf(VARIANT, variants), levels };
}

function offsetsOfLists(levels: SlotLevels, place: Levels, item: Levels): Int32Array {
  const { definitions, repetitions } = levels;
  const offsets = new Int32Array(definitions.length + 1);
  let [lists, items] = [0, 0];
  for (let slot = 0; slot < definitions.length; slot++) {
    const definition = definitions[slot];
    const repetition = repetitions[slot];
    offsets[lists] = items;
    lists += +(definition >= place.definition) & +(repetition <= place.repetition);
    items += +(definition >= item.definition) & +(repetition <= item.repetition);
  }
  offsets[lists] = items;
  if (offsets[0] !== 0) throw new Error('a list has items and no start');
  return offsets.slice(0, lists + 1);
}

/** Which of `count` places hold a value: those defined up to the level `present`. */
function validityOfPlaces(
  { definitions, repetitions, leastDefinition }: SlotLevels,
  place: Levels,
  present: number,
  count: number,
): Validity {
  if (present <= Math.max(place.definition, leastDefinition)) return null;
  const validity = new Uint8Array(count + 1);
  for (let slot = 0, row = 0; slot < definitions.length && row < count; slot++) {
    validity[row] = +(definitions[slot] >= present);
    row += +(definitions[slot] >= place.definition) & +(repetitions[slot] <= place.repetition);
  }
  const own = validity.subarray(0, count);
  return own.includes(0) ? own : null;
}

function ofLength(vector: Vector, length: number): Vector {
  if (vector.length === length) return vector;
  throw new Error('the parts of a nested column differ in length');
}
