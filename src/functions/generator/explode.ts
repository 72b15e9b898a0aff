/** Generators that give a row for each element of a collection. */
import { SparkError } from '../../errors/spark-error.js';
import { mapWithinHeap } from '../../platform/heap.js';
import {
  type ArrayType,
  type DataType,
  type Field,
  innerTypes,
  INT,
  type MapType,
  typeSql,
} from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { fieldVector } from '../../vector/list.js';
import type { Behavior } from '../behavior.js';
import { entryFields } from '../collection/map-parts.js';
import { type CallSite, generator, type GeneratorFunction } from '../declaration.js';

type Row = readonly Value[];

function wrongInput({ name, types }: CallSite, expected: string): SparkError {
  const message = `\`${name}\` needs ${expected}, and was given ${typeSql(types[0])}.`;
  return new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
}

function entryColumns(type: ArrayType | MapType): Field[] {
  if (type.kind === 'map') return entryFields(type);
  return [{ name: 'col', type: type.element, nullable: type.containsNull }];
}

function entryRows(type: DataType): (collection: never) => readonly Row[] {
  return type.kind === 'array'
    ? (array: readonly Value[] | null) => mapWithinHeap(array ?? [], (element) => [element])
    : (map: MapValue | null) =>
        map ? mapWithinHeap(map.keys, (key, index) => [key, map.values[index]]) : [];
}

const EXPLODE: Behavior<GeneratorFunction> = {
  parameters: [{ name: 'collection', type: 'any' }],
  acceptsNamedArguments: true,
  columns(call) {
    const [type] = call.types;
    if (type.kind === 'array' || type.kind === 'map') return entryColumns(type);
    throw wrongInput(call, 'an array or a map');
  },
  yieldsElements: true,
  columnsOfItems: (items) => items,
  bind: ({ types }) => entryRows(types[0]),
};

const EXPLODE_WITH_POSITION: Behavior<GeneratorFunction> = {
  ...EXPLODE,
  yieldsElements: false,
  columnsOfItems: (items, positions) => [positions(), ...items],
  columns: (call) => [{ name: 'pos', type: INT, nullable: false }, ...EXPLODE.columns(call)],
  bind({ types }) {
    const rowsOf = entryRows(types[0]);
    return (collection) => mapWithinHeap(rowsOf(collection), (row, position) => [position, ...row]);
  },
};

const INLINE: Behavior<GeneratorFunction> = {
  parameters: [{ name: 'input', type: 'any' }],
  acceptsNamedArguments: true,
  columns(call) {
    const [type] = call.types;
    if (type.kind !== 'array' || type.element.kind !== 'struct') {
      throw wrongInput(call, 'an array of structs');
    }
    return type.element.fields.map((field) => ({
      ...field,
      nullable: field.nullable || type.containsNull,
    }));
  },
  columnsOfItems: ([structs]) => innerTypes(structs.type).map((_, at) => fieldVector(structs, at)),
  bind(call) {
    const nulls = INLINE.columns(call).map(() => null);
    return (array: readonly (Row | null)[] | null) => array?.map((row) => row ?? nulls) ?? [];
  },
};

export const explodeFunctions = [
  generator({
    names: ['explode'],
    doc: 'A row for each element of an array (`col`) or entry of a map (`key`, `value`).',
    examples: [["SELECT explode(map('a', 1))", 'a\t1']],
    ...EXPLODE,
  }),
  generator({
    names: ['explode_outer'],
    doc: 'Like `explode`, but an empty or NULL collection gives one row of NULLs.',
    examples: [['SELECT explode_outer(array())', 'NULL']],
    outer: true,
    ...EXPLODE,
  }),
  generator({
    names: ['posexplode'],
    doc: 'Like `explode`, with the position from 0 in a first column, `pos`.',
    examples: [["SELECT posexplode(array('a'))", '0\ta']],
    ...EXPLODE_WITH_POSITION,
  }),
  generator({
    names: ['posexplode_outer'],
    doc: 'Like `posexplode`, but an empty or NULL collection gives one row of NULLs.',
    examples: [['SELECT posexplode_outer(array())', 'NULL\tNULL']],
    outer: true,
    ...EXPLODE_WITH_POSITION,
  }),
  generator({
    names: ['inline'],
    doc: 'A row for each struct of an array, with a column for each field.',
    examples: [["SELECT inline(array(struct(1, 'a')))", '1\ta']],
    ...INLINE,
  }),
  generator({
    names: ['inline_outer'],
    doc: 'Like `inline`, but an empty or NULL array gives one row of NULLs.',
    examples: [['SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<a: INT>>))', 'NULL']],
    outer: true,
    ...INLINE,
  }),
];
