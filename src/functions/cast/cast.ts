/** Builds cast expressions. */
import { SparkError } from '../../errors/spark-error.js';
import type { Cast, CastMode, Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import {
  type DataType,
  isNumeric,
  sameType,
  typeSql,
  withoutLengths,
} from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { canCast, isLossless, mayGiveNull } from './legality.js';
import { checkTimeAllowed } from '../../settings/time-type.js';
import { specialDatetime } from './special-datetime.js';

export { bindCast } from './bind.js';
export { canCast } from './legality.js';

/** A cast that coercion adds. The caller knows that it is allowed. */
export function castTo(expression: Expression, type: DataType, settings: Settings): Expression {
  if (sameType(expression.type, type)) return expression;
  return castNode(expression, type, modeOf(settings), settings);
}

/** `CAST` or `TRY_CAST`. `now` is the statement's moment, for text such as `'today'`. */
export function explicitCast(
  expression: Expression,
  type: DataType,
  settings: Settings,
  isTry: boolean,
  now?: Exact,
): Expression {
  const mode = isTry ? 'try' : modeOf(settings);
  checkTimeAllowed(type, settings);
  if (!canCast(expression.type, type, mode)) throw notCastable(expression.type, type, mode);
  return { ...castNode(expression, type, mode, settings, now), implicit: false };
}

function modeOf({ ansi }: Settings): CastMode {
  return ansi ? 'ansi' : 'legacy';
}

/** An implicit cast in a mode of the caller's choice. */
export function castNode(
  expression: Expression,
  target: DataType,
  mode: CastMode,
  settings: Settings,
  now?: Exact,
): Cast {
  const type = withoutLengths(target);
  const nullable = expression.nullable || addsNulls(expression.type, type, mode);
  const operand = specialDatetime(expression, type, settings, now) ?? expression;
  return { kind: 'cast', type, nullable, mode, implicit: true, settings, arguments: [operand] };
}

function addsNulls(from: DataType, to: DataType, mode: CastMode): boolean {
  if (mode !== 'try') return mayGiveNull(from, to);
  if (from.kind === 'string' && to.kind === 'binary') return false;
  // Spark counts a date as safe to widen, but the farthest dates are no timestamps.
  return !isLossless(from, to) || (from.kind === 'date' && to.kind.startsWith('timestamp'));
}

function notCastable(from: DataType, to: DataType, mode: CastMode): SparkError {
  const [reason, advice] = adviceFor(from, to, mode);
  const message = `${typeSql(from)} cannot be cast to ${typeSql(to)}.${advice}`;
  return new SparkError(`DATATYPE_MISMATCH.${reason}`, message);
}

function adviceFor(from: DataType, to: DataType, mode: CastMode): [string, string] {
  if (isNumeric(from) && to.kind === 'date') {
    return ['CAST_WITH_FUNC_SUGGESTION', ' Use date_from_unix_date to count days from 1970.'];
  }
  if (from.kind === 'date' && isNumeric(to)) {
    return ['CAST_WITH_FUNC_SUGGESTION', ' Use unix_date to count days from 1970.'];
  }
  if (mode === 'ansi' && canCast(from, to, 'legacy')) {
    return ['CAST_WITH_CONF_SUGGESTION', ' It can when spark.sql.ansi.enabled is false.'];
  }
  return ['CAST_WITHOUT_SUGGESTION', ''];
}
