/** Functions of arrays, maps and structs over whole columns. Each works on the children. */
import type { Lambda } from '../../logical/expression.js';
import { BOOLEAN, type DataType, innerTypes, INT } from '../../types/data-type.js';
import { newInt32Array } from '../../vector/allocate.js';
import { sequence } from '../../vector/batch.js';
import { concatenate } from '../../vector/concatenate.js';
import { canFindEqual, findEqual } from '../../vector/find-equal.js';
import {
  countItems,
  type PackedList,
  packItems,
  positionsOfItems,
  rowsOfItems,
} from '../../vector/list.js';
import { flatten, take, takeInt32, takeOrNull } from '../../vector/reshape.js';
import {
  type ListVector,
  listVector,
  numberVector,
  type NumberVector,
  rangesOf,
  structVector,
  type Vector,
} from '../../vector/vector.js';
import type { BoundCall, CallSite, VectorBody, VectorLambda } from '../declaration.js';

/** Rows that share one long list would make this many times its items. */
const MOST_ITEMS = 2 ** 22;

/** The lists of a batch's rows, with their items as columns. */
interface Items extends PackedList {
  readonly list: ListVector;
}

function itemsOf(vector: Vector): Items | undefined {
  const list = flatten(vector) as ListVector;
  return countItems(list) <= MOST_ITEMS ? { list, ...packItems(list) } : undefined;
}

/** A lambda's result for each element. It may also take the element's position. */
function applied(lambda: VectorLambda, { offsets, children }: Items, arity: number) {
  const positions = arity > 1 ? [numberVector(INT, positionsOfItems(offsets), null)] : [];
  return lambda([children[0], ...positions], () => rowsOfItems(offsets));
}

function arityOf({ arguments: operands }: CallSite): number {
  return (operands[1] as Lambda).parameters.length;
}

export function transformVectors(call: BoundCall): VectorBody {
  return (arrays: Vector, lambda: VectorLambda) => {
    const items = itemsOf(arrays);
    const results = items && applied(lambda, items, arityOf(call));
    return (
      results && listVector(call.type, rangesOf(items.offsets), [results], items.list.validity)
    );
  };
}

export function filterVectors(call: BoundCall): VectorBody {
  return (arrays: Vector, lambda: VectorLambda) => {
    const items = itemsOf(arrays);
    const results = items && applied(lambda, items, arityOf(call));
    if (!results) return undefined;
    const { values: passes } = flatten(results) as NumberVector;
    const { offsets, children, list } = items;
    const [kept, ends] = [newInt32Array(passes.length + 1), newInt32Array(offsets.length)];
    for (let row = 0, count = 0; row < list.length; row++) {
      for (let item = offsets[row]; item < offsets[row + 1]; item++) {
        kept[count] = item;
        count += passes[item];
      }
      ends[row + 1] = count;
    }
    const elements = take(children[0], kept.subarray(0, ends[list.length]));
    return listVector(call.type, rangesOf(ends), [elements], list.validity);
  };
}

/** An OR or an AND over each array's results. With `isThreeValued`, a NULL may leave it open. */
export function quantifierVectors(decisive: boolean, isThreeValued: boolean): VectorBody {
  return (arrays: Vector, lambda: VectorLambda) => {
    const items = itemsOf(arrays);
    const results = items && applied(lambda, items, 1);
    return results && quantified(items, flatten(results) as NumberVector, decisive, isThreeValued);
  };
}

function quantified(
  { list, offsets }: Items,
  results: NumberVector,
  decisive: boolean,
  isThreeValued: boolean,
): Vector {
  const { values: outcomes, validity: known } = results;
  const values = new Uint8Array(list.length);
  const validity = list.validity?.slice() ?? (known && new Uint8Array(list.length).fill(1));
  for (let row = 0; row < values.length; row++) {
    let [isSettled, isOpen] = [0, 0];
    for (let item = offsets[row]; item < offsets[row + 1]; item++) {
      if (known !== null && known[item] === 0) isOpen = +isThreeValued;
      else isSettled |= +(outcomes[item] === +decisive);
    }
    if (validity !== null && isOpen > isSettled) validity[row] = 0;
    if (validity === null || validity[row] !== 0) values[row] = +(isSettled === +decisive);
  }
  return numberVector(BOOLEAN, values, validity);
}

/** `aggregate` merges the first element of every array, then the second, and so on. */
export function aggregateVectors({ arguments: operands }: BoundCall): VectorBody {
  const { type } = (operands[2] as Lambda).parameters[0];
  return (arrays: Vector, start: Vector, merge: VectorLambda, finish?: VectorLambda) => {
    const list = flatten(arrays) as ListVector;
    const states = finalStates(list, start, merge, type);
    if (!states) return undefined;
    const present = presentRows(list);
    const own = list.validity ? take(states, present) : states;
    const results = finish ? finish([own], () => present) : own;
    return results && list.validity ? takeOrNull(results, placesOf(present, list.length)) : results;
  };
}

/** Each round has its own cost, which a few long arrays do not repay. */
const MOST_ROUNDS = 256;

function finalStates(list: ListVector, start: Vector, merge: VectorLambda, type: DataType) {
  const { starts, ends, length } = list;
  if (ends.some((end, row) => end - starts[row] > MOST_ROUNDS)) return undefined;
  /** The states after each round, and where among them all each row's last one is. */
  const rounds = [start];
  const places = sequence(length);
  let open: Int32Array = places.slice();
  for (let position = 0, first = 0; ; position++) {
    const [stay, items] = [newInt32Array(open.length), newInt32Array(open.length)];
    let count = 0;
    for (let at = 0; at < open.length; at++) {
      stay[count] = at;
      items[count] = starts[open[at]] + position;
      count += +(items[count] < ends[open[at]]);
    }
    if (count === 0) return take(concatenate(type, rounds), places);
    first += open.length;
    const rows = (open = takeInt32(open, stay.subarray(0, count)));
    const earlier = take(rounds[position], stay.subarray(0, count));
    const states = merge([earlier, take(list.children[0], items.subarray(0, count))], () => rows);
    if (!states) return undefined;
    rounds.push(states);
    for (let at = 0; at < count; at++) places[rows[at]] = first + at;
  }
}

function presentRows({ length, validity }: ListVector): Int32Array {
  return validity ? sequence(length).filter((row) => validity[row] !== 0) : sequence(length);
}

/** For each of `length` rows, its place among `rows`, or -1. */
function placesOf(rows: Int32Array, length: number): Int32Array {
  const places = new Int32Array(length).fill(-1);
  for (let at = 0; at < rows.length; at++) places[rows[at]] = at;
  return places;
}

export function sizeVectors(ofNull: number | null): VectorBody {
  return (vector: Vector) => {
    const { starts, ends, validity, length } = flatten(vector) as ListVector;
    const sizes = newInt32Array(length);
    for (let row = 0; row < length; row++)
      sizes[row] =
        validity === null || validity[row] !== 0 ? ends[row] - starts[row] : (ofNull ?? 0);
    return numberVector(INT, sizes, ofNull === null ? validity : null);
  };
}

/** The same lists with other items, which `pick` makes from their children. */
export function withItems(
  type: DataType,
  pick: (children: readonly Vector[]) => Vector,
): VectorBody {
  return (vector: Vector) => {
    const list = flatten(vector) as ListVector;
    return listVector(type, list, [pick(list.children)], list.validity);
  };
}

export function structOfVectors(type: DataType, fields: readonly Vector[]): Vector | undefined {
  return fields.length === 0 ? undefined : structVector(type, fields[0].length, fields, null);
}

export function arrayOfVectors({ type }: BoundCall): VectorBody {
  return (...elements: Vector[]) => {
    if (elements.length === 0) return undefined;
    const [width, { length }] = [elements.length, elements[0]];
    const [offsets, order] = [newInt32Array(length + 1), newInt32Array(width * length)];
    for (let row = 0; row < length; row++) {
      offsets[row + 1] = (row + 1) * width;
      for (let at = 0; at < width; at++) order[row * width + at] = at * length + row;
    }
    const items = take(concatenate(innerTypes(type)[0], elements), order);
    return listVector(type, rangesOf(offsets), [items], null);
  };
}

/** The element at a constant offset from each array's start, or from its end if `fromEnd`. */
export function elementVectors(
  offset: number,
  fromEnd: boolean,
  failsOutside: boolean,
): VectorBody {
  return (arrays: Vector) => {
    const { starts, ends, children, validity, length } = flatten(arrays) as ListVector;
    const items = newInt32Array(length);
    for (let row = 0; row < length; row++) {
      const item = (fromEnd ? ends[row] : starts[row]) + offset;
      const isInside = item >= starts[row] && item < ends[row];
      if (!isInside && failsOutside && validity?.[row] !== 0) return undefined;
      items[row] = isInside ? item : -1;
    }
    return takeOrNull(children[0], items);
  };
}

/** For a search of a constant, the second argument, among the elements or the keys. */
function searching(
  { arguments: [, sought] }: CallSite,
  conclude: (items: Items, matches: NumberVector) => Vector,
): VectorBody | undefined {
  if (sought.kind !== 'literal' || sought.value === null || !canFindEqual(sought.type)) return;
  return (lists: Vector) => {
    const items = itemsOf(lists);
    return items && conclude(items, findEqual(items.children[0], sought.value));
  };
}

export function containsVectors(call: CallSite): VectorBody | undefined {
  return searching(call, (items, matches) => quantified(items, matches, true, true));
}

export function mapValueVectors(call: CallSite): VectorBody | undefined {
  return searching(call, ({ list, offsets, children }, { values: matches }) => {
    const found = newInt32Array(list.length).fill(-1);
    for (let row = 0; row < found.length; row++)
      for (let item = offsets[row + 1] - 1; item >= offsets[row]; item--)
        if (matches[item] !== 0) found[row] = item;
    return takeOrNull(children[1], found);
  });
}
