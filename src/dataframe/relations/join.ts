import { SparkError } from '../../errors/spark-error.js';
import type { JoinRelation } from '../../plan/syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { Column, operandOf } from '../column.js';

/** A condition, the name of a column that both sides have, or a list of either. */
export type JoinOn = Column | string | readonly Column[] | readonly string[];

/** By spelling, in lower case and with no underscores. */
const JOIN_TYPES = new Map<string, JoinRelation['type']>([
  ['inner', 'inner'],
  ['cross', 'cross'],
  ['outer', 'full'],
  ['full', 'full'],
  ['fullouter', 'full'],
  ['left', 'left'],
  ['leftouter', 'left'],
  ['right', 'right'],
  ['rightouter', 'right'],
  ['semi', 'semi'],
  ['leftsemi', 'semi'],
  ['anti', 'anti'],
  ['leftanti', 'anti'],
]);

/** @internal */
export function joinTypeOf(spelling: string): JoinRelation['type'] {
  const type = JOIN_TYPES.get(String(spelling).toLowerCase().replaceAll('_', ''));
  if (type) return type;
  const message = `There is no join type '${spelling}'. Use one of ${[...new Set(JOIN_TYPES.values())].join(', ')}.`;
  throw new SparkError('UNSUPPORTED_JOIN_TYPE', message);
}

/** @internal */
export function joinCriteriaOf(
  on: JoinOn | undefined,
  settings: Settings,
): JoinRelation['criteria'] {
  const items = [on ?? []].flat();
  if (items.length === 0) return undefined;
  if (items.every((item) => typeof item === 'string')) return { kind: 'using', columns: items };
  if (items.every((item) => item instanceof Column)) {
    const condition = items.reduce((all, item) => all.and(item));
    return { kind: 'on', condition: operandOf(condition, settings) };
  }
  throw new SparkError('INVALID_ARGUMENT', 'A join takes either column names or conditions.');
}
