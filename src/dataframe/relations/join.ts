import { SparkError } from '../../errors/spark-error.js';
import type { NameTerm, Term } from '../../syntax/expression.js';
import type { FramePin } from '../../syntax/frame.js';
import type { JoinRelation, Relation } from '../../syntax/relation.js';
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
export function joinBuilder(
  on: JoinOn | undefined,
  how: string,
  modifiers: Pick<JoinRelation, 'lateral'> = {},
): (left: Relation, right: Relation, settings: Settings) => Relation {
  return (left, right, settings) => ({
    kind: 'join',
    type: joinTypeOf(how),
    left,
    right,
    criteria: joinCriteriaOf(on, settings),
    ...modifiers,
  });
}

function joinTypeOf(spelling: string): JoinRelation['type'] {
  const type = JOIN_TYPES.get(String(spelling).toLowerCase().replaceAll('_', ''));
  if (type) return type;
  const message = `There is no join type '${spelling}'. Use one of ${[...new Set(JOIN_TYPES.values())].join(', ')}.`;
  throw new SparkError('UNSUPPORTED_JOIN_TYPE', message);
}

function joinCriteriaOf(on: JoinOn | undefined, settings: Settings): JoinRelation['criteria'] {
  const items = [on ?? []].flat();
  if (items.length === 0) return undefined;
  if (items.every((item) => typeof item === 'string')) return { kind: 'using', columns: items };
  if (items.every((item) => item instanceof Column)) {
    const condition = items.reduce((all, item) => all.and(item));
    return { kind: 'on', condition: acrossSides(operandOf(condition, settings)) };
  }
  throw new SparkError('INVALID_ARGUMENT', 'A join takes either column names or conditions.');
}

/** As in Spark, `df.col('k').eq(df.col('k'))` in a self-join compares one side with the other. */
function acrossSides(term: Term, done = new Map<Term, Term>()): Term {
  if (term.kind !== 'call' || !term.operator) return term;
  const [left, right] = term.arguments;
  const isEquality = term.name[0] === '=' || term.name[0] === '<=>';
  const isTrivial = isEquality && isOfFrame(left) && isOfFrame(right) && isSameColumn(left, right);
  if (!isTrivial) {
    // A term that several others use is rewritten once.
    const rewritten = done.get(term) ?? {
      ...term,
      arguments: term.arguments.map((operand) => acrossSides(operand, done)),
    };
    done.set(term, rewritten);
    return rewritten;
  }
  const on = (side: FramePin['side']): Term => ({ ...left, pin: { ...left.pin, side } });
  return { ...term, arguments: [on('left'), on('right')] };
}

type FrameColumn = NameTerm & { readonly pin: FramePin };

function isSameColumn(a: FrameColumn, b: FrameColumn): boolean {
  return a.pin.frameId === b.pin.frameId && a.parts.join('.') === b.parts.join('.');
}

function isOfFrame(term: Term): term is FrameColumn {
  return term.kind === 'name' && term.pin !== undefined && 'frameId' in term.pin;
}
