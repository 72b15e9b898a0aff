/** The frame of a window: its default, its checks, and its text in the column's name. */
import { SparkError } from '../../errors/spark-error.js';
import { canCast, castTo } from '../../functions/cast/cast.js';
import { isDatetime } from '../../functions/coercion/widen.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { findFunction } from '../../functions/registry.js';
import { callFunction } from '../../functions/resolve.js';
import type { AggregateCall, Expression, SortKey, WindowCall } from '../../logical/expression.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { Frame, FrameBound } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import type { FrameBoundSyntax, FrameSyntax } from '../../syntax/expression.js';
import { comparatorFor } from '../../types/compare.js';
import {
  type DataType,
  decimalType,
  isInterval,
  isNumeric,
  MAX_DECIMAL_PRECISION,
  sameType,
  typeSql,
} from '../../types/data-type.js';
import { type Context, resolveIn, type Scope } from '../context.js';

interface Framed {
  readonly frame: Frame;
  readonly orderBy: readonly SortKey[];
  readonly text: string;
}

interface Bound {
  readonly kind: FrameBoundSyntax['kind'];
  /** Signed: negative for PRECEDING. */
  readonly offset?: Expression;
  readonly text: string;
}

const KEYWORDS = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  currentRow: 'CURRENT ROW',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

export function resolveFrame(
  written: FrameSyntax | undefined,
  call: AggregateCall | WindowCall,
  orderBy: readonly SortKey[],
  scope: Scope,
): Framed {
  const declaration = findFunction(call.name);
  if (call.kind === 'window' && declaration?.kind === 'window' && !declaration.usesFrame) {
    return ownFrame(written, call, orderBy, scope);
  }
  const byDefault =
    orderBy.length > 0 ? fromStart('range', 'currentRow') : fromStart('rows', 'unboundedFollowing');
  return resolveWritten(written ?? byDefault, orderBy, scope);
}

function fromStart(unit: FrameSyntax['unit'], end: keyof typeof KEYWORDS): FrameSyntax {
  return { unit, start: { kind: 'unboundedPreceding' }, end: { kind: end } };
}

/** `rank` and its like ignore the frame, but Spark gives each one and accepts no other. */
function ownFrame(
  written: FrameSyntax | undefined,
  call: WindowCall,
  orderBy: readonly SortKey[],
  scope: Scope,
): Framed {
  const unit = call.name === 'cume_dist' ? 'range' : 'rows';
  const own = resolveWritten(fromStart(unit, 'currentRow'), orderBy, scope);
  const isShift = call.name === 'lag' || call.name === 'lead';
  if (written && (isShift || resolveWritten(written, orderBy, scope).text !== own.text)) {
    throw new SparkError('INVALID_QUERY', `${call.name} takes no frame. Remove ROWS or RANGE.`);
  }
  if (!isShift) return own;
  const distance = call.arguments.length > 1 ? Number(evaluateConstant(call.arguments[1])) : 1;
  const row = `${call.name === 'lag' ? -distance : distance} FOLLOWING`;
  return { ...own, text: `ROWS BETWEEN ${row} AND ${row}` };
}

function resolveWritten(syntax: FrameSyntax, orderBy: readonly SortKey[], scope: Scope): Framed {
  const { unit } = syntax;
  const keyType = unit === 'range' && orderBy.length === 1 ? orderBy[0].expression.type : undefined;
  const start = resolveBound(syntax.start, unit, keyType, scope);
  const end = resolveBound(syntax.end, unit, keyType, scope);
  checkOrderOfBounds(start, end);
  const text = `${unit.toUpperCase()} BETWEEN ${start.text} AND ${end.text}`;
  if (unit === 'rows') {
    return { frame: { start: rowBound(start), end: rowBound(end) }, orderBy, text };
  }

  checkRangeKeys([start, end], orderBy);
  const keys =
    start.offset || end.offset ? [withRoomForOffsets(orderBy[0], scope.context)] : orderBy;
  const [first, last] = [start, end].map((bound) => rangeBound(bound, keys[0], scope.context));
  return { frame: { start: first, end: last }, orderBy: keys, text };
}

function resolveBound(
  syntax: FrameBoundSyntax,
  unit: FrameSyntax['unit'],
  keyType: DataType | undefined,
  scope: Scope,
): Bound {
  if (!('offset' in syntax)) return { kind: syntax.kind, text: KEYWORDS[syntax.kind] };
  const { environment, settings } = scope.context;
  const { kind } = syntax;
  const distance = resolveIn(syntax.offset, scope);
  if (!isConstant(distance)) {
    throw mismatch('SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE', 'A frame offset must be a constant.');
  }
  const signed =
    kind === 'preceding' ? callFunction('negative', [distance], environment) : distance;
  const takesKeyType = keyType && !isDatetime(keyType) && canCast(signed.type, keyType, 'legacy');
  const offset = takesKeyType ? castTo(signed, keyType, settings) : signed;
  const { type } = offset;
  if (unit === 'rows' ? type.kind !== 'int' : !isNumeric(type) && !isInterval(type)) {
    throw mismatch(
      'SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE',
      `A ${unit.toUpperCase()} frame cannot have an offset of ${typeSql(type)}. It takes ` +
        (unit === 'rows' ? 'an INT.' : 'a number or an interval.'),
    );
  }
  // Once it has cast the offset, Spark prints 1 PRECEDING as (- 1) FOLLOWING.
  const text =
    kind === 'preceding' && offset !== signed
      ? `(- ${sqlText(distance)}) FOLLOWING`
      : `${sqlText(distance)} ${kind.toUpperCase()}`;
  return { kind, offset, text };
}

function checkOrderOfBounds(start: Bound, end: Bound): void {
  const backwards = `A frame cannot run from ${start.text} to ${end.text}.`;
  if (start.kind === 'unboundedFollowing' || end.kind === 'unboundedPreceding') {
    throw mismatch('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', backwards);
  }
  if (!start.offset || !end.offset) return;
  const { type } = start.offset;
  if (!sameType(type, end.offset.type)) {
    throw mismatch('SPECIFIED_WINDOW_FRAME_DIFF_TYPES', 'The offsets of a frame need one type.');
  }
  const [first, last] = [evaluateConstant(start.offset), evaluateConstant(end.offset)];
  if (first === null || last === null || type.kind === 'calendarInterval') return;
  if (comparatorFor(type)(first, last) > 0) {
    throw mismatch('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', backwards);
  }
}

function checkRangeKeys(bounds: readonly Bound[], orderBy: readonly SortKey[]): void {
  if (orderBy.length === 0 && !bounds.every(isUnbounded)) {
    throw mismatch('RANGE_FRAME_WITHOUT_ORDER', 'A RANGE frame needs an ORDER BY.');
  }
  for (const { offset } of bounds) {
    if (!offset) continue;
    if (orderBy.length > 1) {
      throw mismatch('RANGE_FRAME_MULTI_ORDER', 'A RANGE frame with an offset needs one sort key.');
    }
    const keyType = orderBy[0].expression.type;
    if (!canOffset(keyType, offset.type)) {
      throw mismatch(
        'RANGE_FRAME_INVALID_TYPE',
        `A sort key of ${typeSql(keyType)} cannot be offset by ${typeSql(offset.type)}.`,
      );
    }
  }
}

function canOffset(key: DataType, offset: DataType): boolean {
  if (key.kind !== 'date') return isDatetime(key) ? isInterval(offset) : sameType(key, offset);
  if (offset.kind === 'dayTimeInterval') return offset.end === 'day';
  return offset.kind === 'int' || offset.kind === 'yearMonthInterval';
}

function rowBound(bound: Bound): FrameBound {
  if (isUnbounded(bound)) return { kind: 'unbounded' };
  return { kind: 'rows', offset: bound.offset ? Number(evaluateConstant(bound.offset)) : 0 };
}

function rangeBound(bound: Bound, key: SortKey, { environment, settings }: Context): FrameBound {
  if (!bound.offset) return { kind: isUnbounded(bound) ? 'unbounded' : 'peers' };
  const edge = callFunction(key.ascending ? '+' : '-', [key.expression, bound.offset], environment);
  return { kind: 'value', edge: castTo(edge, key.expression.type, settings) };
}

/** The edge of a frame may need a digit more than the key: 9.5 + 1 is no DECIMAL(2,1). */
function withRoomForOffsets(key: SortKey, { settings }: Context): SortKey {
  const { type } = key.expression;
  if (type.kind !== 'decimal' || type.precision === MAX_DECIMAL_PRECISION) return key;
  const wider = decimalType(type.precision + 1, type.scale);
  return { ...key, expression: castTo(key.expression, wider, settings) };
}

function isUnbounded({ kind }: Bound): boolean {
  return kind === 'unboundedPreceding' || kind === 'unboundedFollowing';
}

function mismatch(subCondition: string, message: string): SparkError {
  return new SparkError(`DATATYPE_MISMATCH.${subCondition}`, message);
}
