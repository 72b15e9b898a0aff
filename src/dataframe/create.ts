/** `createDataFrame`, for each kind of data and of schema. */
import type { Table as ArrowTable } from 'apache-arrow';
import type { Backend, Turn } from '../session/backend.js';
import { SparkError } from '../errors/spark-error.js';
import type { Relation } from '../syntax/relation.js';
import type { Table } from '../syntax/table.js';
import type { Settings } from '../settings/settings.js';
import { type StructType, structType } from '../types/data-type.js';
import { wrongArgument } from './arguments.js';
import { isArrowTable, loadArrow } from './arrow/library.js';
import { DataFrame } from './data-frame.js';
import { gather } from './rdd/elements.js';
import { RDD } from './rdd/rdd.js';
import { engineTypeOf } from './types/convert.js';
import type { DataType } from './types/data-types.js';
import { batchesOfRows, inferTable, localTable, withNames } from './values/local-table.js';
import { Misfit } from './values/misfit.js';

/**
 * Column names, DDL such as `'id INT, name STRING'`, or a `StructType`. With any other type, each
 * element is the value of one column, named `value`.
 */
export type SchemaArgument = readonly string[] | string | DataType;

type Shape = { readonly names: readonly string[] } | DeclaredShape;

interface DeclaredShape {
  readonly schema: StructType;
  rowOf(this: void, element: unknown): unknown;
}

/** @internal */
export function createDataFrame(
  session: Backend,
  data: Iterable<unknown> | RDD<unknown> | ArrowTable,
  schema: SchemaArgument = [],
): DataFrame {
  const shape = shapeOf(schema, session.settings);
  const frameOf = (build: (turn: Turn) => Relation | Promise<Relation>) =>
    new DataFrame(session, session.define(build));

  if (data instanceof RDD) {
    if (data.session === session) return frameOf((turn) => relationOfRdd(data, shape, turn));
    throw new SparkError('INVALID_ARGUMENT', 'Expected an RDD of the same session.');
  }
  if (isArrowTable(data)) {
    return frameOf(async ({ settings }) => local(await tableOfArrow(data, shape, settings)));
  }
  if (typeof data !== 'object' || data === null || !(Symbol.iterator in data)) {
    throw wrongArgument('The data', 'an array of rows, an RDD or an Arrow table', data);
  }
  const table = tableOfElements([...data], shape, session.settings);
  return frameOf(() => local(table));
}

function shapeOf(given: SchemaArgument, settings: Settings): Shape {
  if (Array.isArray(given)) {
    if (given.every((name) => typeof name === 'string')) return { names: given };
    throw wrongArgument('A schema', 'a list of names, DDL or a StructType', given);
  }
  const type = engineTypeOf(given as DataType | string, settings);
  if (type.kind === 'struct') return { schema: type, rowOf: (element) => element };
  const schema = structType([{ name: 'value', type, nullable: true }]);
  return { schema, rowOf: (element) => [element] };
}

function local(table: Table): Relation {
  return { kind: 'local', table };
}

function tableOfElements(elements: readonly unknown[], shape: Shape, settings: Settings): Table {
  if ('names' in shape) return inferTable(elements, shape.names, settings);
  return localTable(shape.schema, batchesOfRows(elements.map(shape.rowOf), shape.schema, settings));
}

async function tableOfArrow(table: ArrowTable, shape: Shape, settings: Settings): Promise<Table> {
  const { importTable, schemaOf } = await loadArrow();
  const schema = 'names' in shape ? withNames(schemaOf(table), shape.names) : shape.schema;
  try {
    return localTable(schema, importTable(table, schema, settings));
  } catch (error) {
    throw Misfit.report('The Arrow table', error);
  }
}

/** Types are inferred from all the elements, so without them the RDD is computed once, now. */
async function relationOfRdd(rdd: RDD<unknown>, shape: Shape, turn: Turn): Promise<Relation> {
  const compute = await rdd.source(turn);
  const { settings } = turn;
  if ('names' in shape) return local(tableOfElements(await gather(compute()), shape, settings));

  const { schema, rowOf } = shape;
  async function* apply() {
    let rowCount = 0;
    for await (const chunk of compute()) {
      const rows = Array.from(chunk, rowOf);
      yield* batchesOfRows(rows, schema, settings, rowCount);
      rowCount += rows.length;
    }
  }
  const input: Relation = { kind: 'oneRow' };
  return { kind: 'mapBatches', name: 'RDD', input, groupBy: [], schema, bind: () => apply };
}
