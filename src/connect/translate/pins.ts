/** Where the server can find the DataFrame that `df.col` refers to. */
import { newId } from '../../plan/build.js';
import { frameIdsOf } from '../../plan/syntax/frame.js';
import type { Relation } from '../../plan/syntax/relation.js';

/** The steps whose columns are exactly those of their first input. */
const KEEP_COLUMNS = new Set(['filter', 'sort', 'limit', 'distinct', 'deduplicate', 'alias']);

const unionIds = new WeakMap<Relation, number>();

/** The ids that a relation is sent with. */
export function planIdsOf(relation: Relation): readonly number[] {
  const own = frameIdsOf(relation);
  return isUnion(relation) && framesKeptBy(relation).length > own.length
    ? [...own, unionIdOf(relation)]
    : own;
}

/**
 * The server does not look inside a union. A union has the columns of its left side, so it stands
 * in for a DataFrame that is found only there.
 */
export function planIdUnder(relation: Relation, frameId: number): number {
  const visible = inputsOf(relation).flatMap(visibleIn);
  if (visible.some((each) => frameIdsOf(each).includes(frameId))) return frameId;
  const unions = visible.filter((each) => isUnion(each) && framesKeptBy(each).includes(frameId));
  return unions.length === 1 ? unionIdOf(unions[0]) : frameId;
}

export function shows(relation: Relation, frameId: number): boolean {
  return visibleIn(relation).some((each) => frameIdsOf(each).includes(frameId));
}

function visibleIn(root: Relation): Relation[] {
  const found = new Set([root]);
  for (const each of found)
    if (!isUnion(each)) for (const input of inputsOf(each)) found.add(input);
  return [...found];
}

function framesKeptBy(union: Relation): number[] {
  const frames = [...frameIdsOf(union)];
  for (let step = union; isUnion(step) || KEEP_COLUMNS.has(step.kind);) {
    [step] = inputsOf(step);
    frames.push(...frameIdsOf(step));
  }
  return frames;
}

function unionIdOf(union: Relation): number {
  const id = unionIds.get(union) ?? newId();
  unionIds.set(union, id);
  return id;
}

function isUnion(relation: Relation): boolean {
  if (relation.kind === 'setOperation') return relation.operator === 'union';
  return relation.kind === 'unionByName';
}

function inputsOf(relation: Relation): Relation[] {
  if ('input' in relation) return [relation.input];
  return 'left' in relation ? [relation.left, relation.right] : [];
}
