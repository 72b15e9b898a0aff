/** Chooses what `+`, `-`, `*` and `/` stand for, from the types of their operands. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { type DataType, DAY_TIME_INTERVAL, isInterval, TIMESTAMP } from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import { accepts } from '../coercion/implicit.js';
import { isAnsiInterval, isDatetime } from '../coercion/widen.js';
import type { RewriteContext } from '../declaration.js';
import { type Operands, promoteStrings } from './operands.js';

export type Dispatch = (operands: Operands, context: RewriteContext) => Expression;
type Attempt = (operands: Operands, context: RewriteContext) => Expression | undefined;

function isMoment(type: DataType): boolean {
  return isDatetime(type) || type.kind === 'time';
}

/** Spark tries the operands as written, then with strings promoted, then as two of one family. */
function dispatch(attempt: Attempt, plainName: string): Dispatch {
  return (operands, context) =>
    attempt(operands, context) ??
    attempt(promoteStrings(operands, context.settings), context) ??
    context.call(plainName, ...operands);
}

/** Gives an untyped NULL the type that `choose` picks from the other operand's. */
function typeNulls(
  operands: Operands,
  { settings }: RewriteContext,
  choose: (other: DataType) => DataType,
): Operands {
  return operands.map((operand, index) => {
    const other = operands[1 - index].type;
    const takesType = operand.type.kind === 'void' && (isMoment(other) || isAnsiInterval(other));
    return takesType ? castTo(operand, choose(other), settings) : operand;
  });
}

function moveByInterval(
  name: 'add_interval' | 'subtract_interval',
  [start, interval]: Operands,
  { call, settings }: RewriteContext,
): Expression | undefined {
  const { type } = interval;
  if (!isInterval(type) || start.type.kind === type.kind) return undefined;
  if (start.type.kind === 'time' && type.kind !== 'dayTimeInterval') return undefined;
  if (type.kind === 'yearMonthInterval' && !isDatetime(start.type)) return undefined;
  if (start.type.kind === 'void') {
    const message = 'A calendar interval cannot move an untyped NULL. Cast that to TIMESTAMP.';
    throw new SparkError('DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', message);
  }
  if (start.type.kind !== 'date' || type.kind !== 'dayTimeInterval') {
    // A string is moved as a timestamp, and the result is a string again.
    const moved = call(name, start, interval);
    return start.type.kind === 'string' ? castTo(moved, start.type, settings) : moved;
  }
  if (type.end !== 'day') return call(name, castTo(start, TIMESTAMP, settings), interval);
  const days = call('extractansiintervaldays', interval);
  return call('date_add', start, name === 'add_interval' ? days : call('unary_minus', days));
}

function isDateWithDays([date, days]: Operands): boolean {
  return date.type.kind === 'date' && days.type.kind !== 'string';
}

export const resolveAddition = dispatch((written, context) => {
  const operands = typeNulls(written, context, (other) =>
    isMoment(other) ? DAY_TIME_INTERVAL : other,
  );
  const orders = [operands, operands.toReversed()];
  const moved =
    moveByInterval('add_interval', orders[0], context) ??
    moveByInterval('add_interval', orders[1], context);
  const dateFirst = orders.find(isDateWithDays);
  return moved ?? (dateFirst && context.call('date_add', ...dateFirst));
}, 'add');

export const resolveSubtraction = dispatch((written, context) => {
  const operands = typeNulls(written, context, (other) => other);
  const moved = moveByInterval('subtract_interval', operands, context);
  if (moved) return moved;
  const types = operands.map(({ type }) => type);
  if (types.some((type) => accepts('anyTimestamp', type))) {
    const promoted = context.settings.ansi ? promoteStrings(operands, context.settings) : operands;
    return context.call('subtract_timestamps', ...promoted);
  }
  if (types[1].kind === 'date') return context.call('subtract_dates', ...operands);
  if (isDateWithDays(operands)) return context.call('date_sub', ...operands);
  const areTimes = types.every(({ kind }) => kind === 'time');
  return areTimes ? context.call('subtract_times', ...operands) : undefined;
}, 'subtract');

function scaleInterval(
  verb: 'multiply' | 'divide',
  [interval, number]: Operands,
  { call }: RewriteContext,
): Expression | undefined {
  if (isAnsiInterval(interval.type)) return call(`${verb}_ansi_interval`, interval, number);
  return isInterval(interval.type) ? call(`${verb}_interval`, interval, number) : undefined;
}

export const resolveMultiplication: Dispatch = (operands, context) =>
  scaleInterval('multiply', operands, context) ??
  scaleInterval('multiply', operands.toReversed(), context) ??
  context.call('multiply', ...operands);

export const resolveDivision: Dispatch = (operands, context) =>
  scaleInterval('divide', operands, context) ?? context.call('divide', ...operands);
