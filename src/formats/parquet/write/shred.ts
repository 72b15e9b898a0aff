/** Taking columns apart into leaves, each with the levels that say where its values belong. */
import type { MapValue, Value, VariantValue } from '../../../types/value.js';
import { valuesOf } from '../../../vector/access.js';
import { vectorOf } from '../../../vector/build.js';
import { flatten, take } from '../../../vector/reshape.js';
import { type FlatVector, type Vector, withValidity } from '../../../vector/vector.js';
import { itemLevels, type Leaf, type Shape } from '../shape.js';

/** Some whole rows of a leaf. Each slot has two levels, and a value unless it is NULL. */
export interface Slots {
  readonly definitions: ArrayLike<number>;
  readonly repetitions: ArrayLike<number>;
  /** With no NULLs. */
  readonly values: FlatVector;
}

/** The slots of each of the shape's leaves, in their order. */
export function shred(vector: Vector, shape: Shape): Slots[] {
  if (shape.kind === 'leaf') return [flatSlots(flatten(vector))];
  const collectors: Collector[] = [];
  const add = adderOf(shape, collectors);
  for (const value of valuesOf(vector)) add(value, 0, 0);
  return collectors.map(({ leaf, definitions, repetitions, values }) => ({
    definitions,
    repetitions,
    values: vectorOf(leaf.type, values),
  }));
}

function flatSlots(vector: FlatVector): Slots {
  const { validity, length } = vector;
  if (!validity) {
    return { definitions: new Uint8Array(length).fill(1), repetitions: [], values: vector };
  }
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (validity[row] === 1) rows[count++] = row;
  const values = flatten(take(withValidity(vector, null), rows.subarray(0, count)));
  return { definitions: validity, repetitions: [], values };
}

interface Collector {
  readonly leaf: Leaf;
  readonly definitions: number[];
  readonly repetitions: number[];
  readonly values: Value[];
}

/** Adds a value. `definition` is the level that it gets if it is NULL. */
type Adder = (value: Value, definition: number, repetition: number) => void;

function adderOf(shape: Shape, collectors: Collector[]): Adder {
  const present = shape.levels.definition;
  if (shape.kind === 'leaf') {
    const own: Collector = { leaf: shape, definitions: [], repetitions: [], values: [] };
    collectors.push(own);
    return (value, definition, repetition) => {
      own.definitions.push(value === null ? definition : present);
      own.repetitions.push(repetition);
      if (value !== null) own.values.push(value);
    };
  }
  const children = shape.children.map((child) => adderOf(child, collectors));
  const addNothing = (definition: number, repetition: number): void => {
    for (const add of children) add(null, definition, repetition);
  };
  const item = itemLevels(shape.levels);
  return (value, definition, repetition) => {
    if (value === null) return addNothing(definition, repetition);
    const parts = partsOf(value, shape);
    if (shape.kind === 'group') {
      return children.forEach((add, at) => add(parts[at], present, repetition));
    }
    const lists = parts as readonly (readonly Value[])[];
    if (lists[0].length === 0) return addNothing(present, repetition);
    children.forEach((add, at) =>
      lists[at].forEach((inner, index) =>
        add(inner, item.definition, index === 0 ? repetition : item.repetition),
      ),
    );
  };
}

/** What goes to each of the shape's children. */
function partsOf(value: Value, { type }: Shape): readonly Value[] {
  switch (type.kind) {
    case 'array':
      return [value];
    case 'map':
      return [(value as MapValue).keys, (value as MapValue).values];
    case 'variant':
      return [(value as VariantValue).value, (value as VariantValue).metadata];
    default:
      return value as readonly Value[];
  }
}
