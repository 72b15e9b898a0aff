/** `createDataFrame`, for each kind of data. */
import type { Table as ArrowTable } from 'apache-arrow';
import type { Session } from '../session/session.js';
import { SparkError } from '../errors/spark-error.js';
import { wrongArgument } from './arguments.js';
import { isArrowTable } from './arrow/library.js';
import { DataFrame } from './data-frame.js';
import { RDD } from './rdd/rdd.js';
import {
  relationOfArrow,
  relationOfElements,
  type SchemaArgument,
  rowShapeOf,
} from './relations/from-data.js';

export type { SchemaArgument };

/** @internal */
export function createDataFrame(
  session: Session,
  data: Iterable<unknown> | RDD<unknown> | ArrowTable,
  schema: SchemaArgument = [],
): DataFrame {
  if (data instanceof RDD) {
    if (data.session === session) return data.toDF(schema);
    throw new SparkError('INVALID_ARGUMENT', 'Expected an RDD of the same session.');
  }
  const shape = rowShapeOf(schema, session.settings);
  if (isArrowTable(data)) {
    const definition = session.define(({ settings }) => relationOfArrow(data, shape, settings));
    return new DataFrame(session, definition);
  }
  if (typeof data !== 'object' || data === null || !(Symbol.iterator in data)) {
    throw wrongArgument('The data', 'an array of rows, an RDD or an Arrow table', data);
  }
  const relation = relationOfElements([...data], shape, session.settings);
  const definition = session.define(() => relation);
  return new DataFrame(session, definition);
}
