import { SparkError } from '../../errors/spark-error.js';
import { passThrough } from '../../logical/build.js';
import type { Column } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import type { Aggregate, LogicalPlan } from '../../logical/logical.js';
import { containsType, typeSql } from '../../types/data-type.js';
import { Namespace, quoted } from '../namespace.js';
import type { Resolved } from '../resolved.js';

/** DISTINCT is an aggregate node that groups by every column. */
export function resolveDistinct({ plan: input, names }: Resolved): Resolved {
  const { columns } = names;
  requireComparable(columns);
  const keys = columnsIn(columns).map(passThrough);
  const plan: Aggregate = { kind: 'aggregate', input, keys, aggregates: [], isDistinct: true };
  // With no keys, an aggregate would give a row even for no input.
  const rows: LogicalPlan = keys.length > 0 ? plan : { kind: 'limit', input, count: 1, offset: 0 };
  return { plan: rows, names: new Namespace(names.visible) };
}

export function requireComparable(columns: readonly Column[]): void {
  for (const { name, type } of columns) {
    for (const refused of ['map', 'variant']) {
      if (!containsType(type, ({ kind }) => kind === refused)) continue;
      throw new SparkError(
        `UNSUPPORTED_FEATURE.SET_OPERATION_ON_${refused.toUpperCase()}_TYPE`,
        `Rows cannot be compared, since the column ${quoted(name)} is ${typeSql(type)}.`,
      );
    }
  }
}
