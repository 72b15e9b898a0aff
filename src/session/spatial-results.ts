import { notImplemented } from '../errors/spark-error.js';
import { outputOf } from '../logical/plan-tree.js';
import { queryOf, type StatementPlan } from '../logical/write.js';
import { holdsSpatial } from '../types/spatial.js';

/** Shapes live only inside a query. No file or result has a form for them. */
export function refuseSpatialResult(plan: StatementPlan): void {
  const column = outputOf(queryOf(plan)).find(({ type }) => holdsSpatial(type));
  if (column)
    throw notImplemented(`returning or storing the shape \`${column.name}\` without st_asbinary`);
}
