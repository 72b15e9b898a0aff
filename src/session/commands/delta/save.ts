/** What `df.write.format('delta')` does, to a path or to a table. */
import {
  definitionWith,
  type Insertion,
  namedValues,
  planInsertion,
} from '../../../analyzer/writes/delta/insertion.js';
import { SparkError } from '../../../errors/spark-error.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { parseQualifiedName } from '../../../parser/parse.js';
import type { Relation } from '../../../syntax/relation.js';
import { pathsOf } from '../../../tables/address.js';
import {
  definitionOf,
  type StoredDefinition,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { checkWritable } from '../../../tables/delta/features.js';
import { existing, type OpenTable } from '../../../tables/delta/open-table.js';
import { checkedProperties } from '../../../tables/delta/properties.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import type { WriteRequest } from '../../session.js';
import type { StatementRun } from '../../statement-run.js';
import { checkVacant, fieldsOfQuery, newDefinition, newSubject } from './create.js';
import { replacedBy, writeOperation } from './insert.js';
import { openSubject, runWrite, type Subject, withContext } from './subject.js';

export async function save(
  query: Relation,
  request: WriteRequest,
  run: StatementRun,
): Promise<void> {
  const { mode, target } = request;
  const subject = await subjectOf(request, run);
  if (!subject) return;
  const { table, entry } = subject;
  if (table.state && mode === 'ignore') return;
  if (table.state && mode === 'error') {
    const message = `There is a Delta table at ${table.name} already. Use mode('append') or mode('overwrite').`;
    throw new SparkError('DELTA_PATH_EXISTS', message);
  }
  if (table.state) checkWritable(table.state.protocol, table.name);
  else if (entry) await checkVacant(table);
  const input = await run.analyze(query);
  const definition = definitionFor(input, request, table, run);
  const { partitionColumns } = definition.metadata;
  const replaces = mode === 'overwrite' ? replacedBy(table, partitionColumns) : undefined;
  if (replaces !== 'all' && table.state && replacesSchema(request, table)) {
    const message =
      'overwriteSchema replaces the whole table, and so goes with no overwrite of a part.';
    throw new SparkError('DELTA_OVERWRITE_SCHEMA_WITH_DYNAMIC_PARTITION_OVERWRITE', message);
  }
  const written = writeOperation(mode, request.partitionedBy);
  const creation =
    mode === 'overwrite' ? 'CREATE OR REPLACE TABLE AS SELECT' : 'CREATE TABLE AS SELECT';
  const isCreation = target.kind !== 'save' && (mode === 'overwrite' || !table.state);
  const insertion: Insertion = {
    ...{ table, definition, input, replaces },
    operation: isCreation
      ? { name: creation, parameters: { partitionBy: partitionColumns } }
      : written,
    values: namedValues(outputOf(input)),
    fields: 'lenient',
  };
  const plan = await withContext(run, (context) => planInsertion(insertion, context));
  // With `dataChange` off, the writer promises that the rows are those that it replaces.
  const keepsRows = table.context.options.flag('dataChange') === false;
  if (keepsRows && (plan.write.scanned || mode !== 'overwrite')) {
    throw new SparkError(
      'DELTA_DATA_CHANGE_FALSE',
      'dataChange can be off only for an overwrite of whole partitions.',
    );
  }
  await runWrite({ ...plan, write: { ...plan.write, keepsRows }, entry }, run);
}

function subjectOf(
  { target, mode, options }: WriteRequest,
  run: StatementRun,
): Promise<Subject<OpenTable> | undefined> {
  if (target.kind !== 'save') {
    const onConflict = mode === 'error' ? 'fail' : mode === 'ignore' ? mode : 'replace';
    return newSubject(
      { name: parseQualifiedName(target.table, run.settings), onConflict, options },
      run,
    );
  }
  const [path] = pathsOf({
    format: 'delta',
    paths: target.path === undefined ? [] : [target.path],
    options,
  });
  if (path === undefined) throw new SparkError('INVALID_ARGUMENT', 'Give the path to write to.');
  return openSubject({ path, options }, run);
}

function replacesSchema({ mode }: WriteRequest, { context }: OpenTable): boolean {
  return mode === 'overwrite' && context.options.flag('overwriteSchema') === true;
}

function definitionFor(
  input: LogicalPlan,
  request: WriteRequest,
  table: OpenTable,
  run: StatementRun,
): StoredDefinition {
  const fields = fieldsOfQuery(input);
  const fresh = () => newDefinition(fields, { ...request, properties: {} }, run);
  if (!table.state) return storeDefinition(fresh(), undefined);
  const present = definitionOf(storedDefinitionOf(table.state));
  if (replacesSchema(request, table)) {
    const { schema, partitionedBy, clusteredBy } = fresh();
    const options = Object.entries(request.options).filter(([key]) => key.startsWith('delta.'));
    const configuration = new Map([...present.configuration, ...checkedProperties(options)]);
    return storeDefinition(
      { ...present, schema, partitionedBy, clusteredBy, configuration },
      table.state,
      { isReplacement: true },
    );
  }
  const [given, own] = [request, present].map(({ partitionedBy }) => partitionedBy.join(', '));
  if (given !== '' && given.toLowerCase() !== own.toLowerCase()) {
    const message = `${table.name} is partitioned by (${own}), not (${given}). To change that, overwrite it with the option overwriteSchema.`;
    throw new SparkError('DELTA_METADATA_MISMATCH', message);
  }
  return definitionWith(existing(table), fields, false);
}
