/** Trees that hold a program's own data: rows, an Arrow table or the elements of an RDD. */
import type { Table as ArrowTable } from 'apache-arrow';
import type { QueryEngine } from '../../session/session.js';
import type { Relation } from '../../syntax/relation.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import type { Settings } from '../../settings/settings.js';
import { type StructType, structType } from '../../types/data-type.js';
import { wrongArgument } from '../arguments.js';
import { loadArrow } from '../arrow/library.js';
import { gather, type ElementSource } from '../rdd/elements.js';
import { engineTypeOf } from '../types/convert.js';
import type { DataType } from '../types/data-types.js';
import { batchesOfRows, inferTable, localTable, withNames } from '../values/local-table.js';
import { Misfit } from '../values/misfit.js';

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
export function rowShapeOf(given: SchemaArgument, settings: Settings): Shape {
  if (Array.isArray(given)) {
    if (given.every((name) => typeof name === 'string')) return { names: given };
    throw wrongArgument('A schema', 'a list of names, DDL or a StructType', given);
  }
  const type = engineTypeOf(given as DataType | string, settings);
  if (type.kind === 'struct') return { schema: type, rowOf: (element) => element };
  const schema = structType([{ name: 'value', type, nullable: true }]);
  return { schema, rowOf: (element) => [element] };
}

function local(table: Snapshot): Relation {
  return { kind: 'local', table };
}

/** @internal */
export function relationOfElements(
  elements: readonly unknown[],
  shape: Shape,
  settings: Settings,
): Relation {
  if ('names' in shape) return local(inferTable(elements, shape.names, settings));
  const { schema, rowOf } = shape;
  return local(localTable(schema, batchesOfRows(elements.map(rowOf), schema, settings)));
}

/** @internal */
export async function relationOfArrow(
  table: ArrowTable,
  shape: Shape,
  settings: Settings,
): Promise<Relation> {
  const { importTable, importSchema } = await loadArrow();
  const schema = 'names' in shape ? withNames(importSchema(table), shape.names) : shape.schema;
  try {
    return local(localTable(schema, importTable(table, schema, settings)));
  } catch (error) {
    throw Misfit.report('The Arrow table', error);
  }
}

/**
 * Types are inferred from all the elements, so without them the RDD is computed once, now.
 * @internal
 */
export async function relationOfRdd(
  source: ElementSource<unknown>,
  shape: Shape,
  engine: QueryEngine,
): Promise<Relation> {
  const compute = await source(engine);
  const { settings } = engine;
  if ('names' in shape) return relationOfElements(await gather(compute()), shape, settings);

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
