/** What `df.writeTo` does, as the statement that says the same. */
import { parseQualifiedName } from '../../parser/parse.js';
import type { Relation } from '../../syntax/relation.js';
import type { TableWrite } from '../session.js';
import type { StatementRun } from '../statement-run.js';
import { createTable } from './create-table.js';
import { insert } from './insert.js';

export function writeTo(query: Relation, request: TableWrite, run: StatementRun): Promise<void> {
  const { table, action, condition, options, ...layout } = request;
  const name = parseQualifiedName(table, run.settings);
  if (action === 'create' || action === 'replace' || action === 'createOrReplace') {
    const how = {
      onConflict: action === 'create' ? 'fail' : 'replace',
      mustExist: action === 'replace',
    } as const;
    const { location, ...properties } = layout.properties;
    return createTable(
      { kind: 'createTable', name, ...layout, properties, location, ...how, options, query },
      run,
    );
  }
  const isWhole = condition?.kind === 'literal' && condition.value === true;
  const isDynamic = action === 'overwritePartitions';
  const overwrite = isWhole || isDynamic;
  const mode = { partitionoverwritemode: isDynamic ? 'DYNAMIC' : 'STATIC' };
  const how = {
    overwrite,
    replaceWhere: isWhole ? undefined : condition,
    options: overwrite ? { ...options, ...mode } : options,
  };
  return insert({ kind: 'insert', table: name, partition: [], byName: true, ...how, query }, run);
}
