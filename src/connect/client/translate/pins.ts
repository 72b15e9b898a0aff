/** Where the server can find the DataFrame that `df.col` refers to. */
import type { DataFrameRelation } from '../../../syntax/frame.js';
import type { Relation } from '../../../syntax/relation.js';

/** The steps whose columns are exactly those of their first input. */
const KEEP_COLUMNS = new Set([
  'frame',
  'bound',
  'filter',
  'sort',
  'limit',
  'distinct',
  'deduplicate',
  'alias',
]);

/**
 * The server does not look inside a union. A union has the columns of its left side, so it stands
 * in for a DataFrame that is found only there. With no `column`, all of them are meant.
 */
export function planIdUnder(relation: Relation, frameId: number, column?: string): number {
  const visible = inputsOf(relation).flatMap(visibleIn);
  if (visible.some((each) => isFrame(each, frameId))) return frameId;
  const unions = visible.filter(holdsUnion).filter((each) => carries(each, frameId, column));
  return unions.length === 1 ? unions[0].id : frameId;
}

export function shows(relation: Relation, frameId: number): boolean {
  return visibleIn(relation).some((each) => isFrame(each, frameId));
}

/** Such a DataFrame is always sent with its id, since it may stand in for another. */
export function holdsUnion(relation: Relation): relation is DataFrameRelation {
  return relation.kind === 'frame' && isUnion(relation.input);
}

function isFrame(relation: Relation, frameId: number): boolean {
  return relation.kind === 'frame' && relation.id === frameId;
}

function visibleIn(root: Relation): Relation[] {
  const found = new Set([root]);
  for (const each of found)
    if (!isUnion(each)) for (const input of inputsOf(each)) found.add(input);
  return [...found];
}

/** Whether the column of that name in `union` is still the DataFrame's own. */
function carries(union: Relation, frameId: number, column: string | undefined): boolean {
  let step = union;
  while (!isFrame(step, frameId)) {
    if (!passesOn(step, column)) return false;
    [step] = inputsOf(step);
  }
  return true;
}

function passesOn(step: Relation, column: string | undefined): boolean {
  if (isUnion(step) || KEEP_COLUMNS.has(step.kind)) return true;
  if (column === undefined) return false;
  if (step.kind === 'withColumns') {
    return step.columns.every(({ names }) => names[0].toLowerCase() !== column.toLowerCase());
  }
  if (step.kind !== 'select' || step.groupBy) return false;
  return step.items.some(
    (item) => item.kind === 'name' && item.parts.length === 1 && item.parts[0] === column,
  );
}

function isUnion(relation: Relation): boolean {
  if (relation.kind === 'setOperation') return relation.operator === 'union';
  return relation.kind === 'unionByName';
}

function inputsOf(relation: Relation): Relation[] {
  if ('input' in relation) return [relation.input];
  return 'left' in relation ? [relation.left, relation.right] : [];
}
