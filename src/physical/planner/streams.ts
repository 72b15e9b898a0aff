/** Ways to extend a stream of pipelines. */
import { newColumn } from '../../logical/build.js';
import type { Column, Expression, SortKey } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { columnLayoutOf } from '../column-positions.js';
import type { Operator, OrderKey, Position, Sink, Source, Stream } from '../plan.js';

/** The ids of the columns that something above a node reads. */
export type Needed = ReadonlySet<number>;

export function neededBy(expressions: readonly Expression[], also: Needed = new Set()): Needed {
  return new Set([...also, ...columnsIn(expressions).map(({ id }) => id)]);
}

export function neededPositions(columns: readonly Column[], needed: Needed): Position[] {
  return columns.flatMap(({ id }, position) => (needed.has(id) ? [position] : []));
}

export function orderKeys(
  keys: readonly SortKey[],
  positionOf: (key: Expression) => Position,
): OrderKey[] {
  return keys.map(({ expression, ascending, nullsFirst }) => ({
    position: positionOf(expression),
    ascending,
    nullsFirst,
  }));
}

export function streamOf(source: Source, columns: readonly Column[]): Stream {
  return { pipelines: [{ source, operators: [] }], columns };
}

export function through(stream: Stream, operator: Operator, columns = stream.columns): Stream {
  const pipelines = stream.pipelines.map(({ source, operators }) => ({
    source,
    operators: [...operators, operator],
  }));
  return { pipelines, columns };
}

/** Ends the stream in a sink, and starts another from the sink's result. */
export function into(input: Stream, sink: Sink, columns = input.columns): Stream {
  return streamOf({ kind: 'stage', stage: { input, sink } }, columns);
}

/** The stream of the expressions' values, known as `columns`. */
export function project(
  stream: Stream,
  expressions: readonly Expression[],
  columns: readonly Column[],
): Stream {
  const isIdentity =
    expressions.length === stream.columns.length &&
    expressions.every((item, at) => item.kind === 'column' && item.id === stream.columns[at].id);
  if (isIdentity) return { ...stream, columns };
  return through(
    stream,
    { kind: 'project', input: stream.columns, projections: [expressions] },
    columns,
  );
}

/**
 * The stream with only the needed columns, and a column for each of `expressions`. The operators
 * that hash, sort or keep rows take their inputs by position and compute nothing.
 */
export function prepare(
  input: Stream,
  needed: Needed,
  expressions: readonly Expression[],
): { stream: Stream; positionOf: (expression: Expression) => Position } {
  const wanted = neededBy(
    expressions.filter(({ kind }) => kind === 'column'),
    needed,
  );
  const kept = input.columns.filter(({ id }) => wanted.has(id));
  const computed = [...new Set(expressions)].filter(({ kind }) => kind !== 'column');
  const columns = [
    ...kept,
    ...computed.map(({ type, nullable }) => newColumn('key', type, nullable)),
  ];
  return {
    stream: project(input, [...kept, ...computed], columns),
    positionOf: (expression) =>
      expression.kind === 'column'
        ? columnLayoutOf(columns)(expression)
        : kept.length + computed.indexOf(expression),
  };
}
