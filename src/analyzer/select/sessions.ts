/** Merges the rows' own session windows wherever they overlap or touch. */
import { internalError } from '../../errors/spark-error.js';
import type { StatementContext } from '../../functions/declaration.js';
import { callFunction } from '../../functions/resolve.js';
import { caseWhen, compare, define, fieldOf, literal, newColumn } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import type { Frame, LogicalPlan } from '../../logical/logical.js';
import { STRING } from '../../types/data-type.js';
import { extended } from '../resolved.js';

/** A plan with a column of windows. */
interface Windowed {
  readonly plan: LogicalPlan;
  readonly column: Column;
}

const UNBOUNDED = { kind: 'unbounded' } as const;
const EARLIER_ROWS: Frame = { start: UNBOUNDED, end: { kind: 'rows', offset: -1 } };
const UP_TO_PEERS: Frame = { start: UNBOUNDED, end: { kind: 'peers' } };
const ALL_ROWS: Frame = { start: UNBOUNDED, end: UNBOUNDED };

/** In order of time, a row opens a session if it starts after every earlier window has ended. */
export function mergeSessions(
  rows: Windowed,
  keys: readonly Expression[],
  context: StatementContext,
): Windowed {
  const [start, end] = [fieldOf(rows.column, 0), fieldOf(rows.column, 1)];
  let { plan } = rows;
  const latest = (time: Expression, partitionBy: readonly Expression[], frame: Frame): Column => {
    const expression = callFunction('max', [time], context);
    if (expression.kind !== 'aggregate') throw internalError('`max` is not an aggregate.');
    const column = newColumn('latest', time.type, true);
    const orderBy = [{ expression: start, ascending: true, nullsFirst: true }];
    const functions = [{ column, expression, frame }];
    plan = { kind: 'window', input: plan, partitionBy, orderBy, functions };
    return column;
  };
  const continues = compare('<=', start, latest(end, keys, EARLIER_ROWS));
  const opening = caseWhen([[continues, literal(null, start.type)]], start);
  const sessionStart = latest(opening, keys, UP_TO_PEERS);
  const sessionEnd = latest(end, [...keys, sessionStart], ALL_ROWS);
  const fields = [literal('start', STRING), sessionStart, literal('end', STRING), sessionEnd];
  const session = define(rows.column.name, callFunction('named_struct', fields, context));
  return { plan: extended(plan, [session]), column: session.column };
}
