/** ALTER TABLE of a Delta table. Each is one commit, and rewrites no file. */
import { resolveStored } from '../../../analyzer/writes/delta/checks.js';
import { checkExpressions } from '../../../analyzer/writes/delta/stored-rows.js';
import { targetOf } from '../../../analyzer/writes/delta/target.js';
import { nameText } from '../../../catalog/names.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { compare, not, TRUE } from '../../../logical/build.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import type { TableChange } from '../../../syntax/alteration.js';
import { commit, type Operation } from '../../../tables/delta/commit.js';
import { WHOLE_TABLE } from '../../../tables/delta/conflicts.js';
import {
  type Definition,
  definitionOf,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import type { ExistingTable } from '../../../tables/delta/open-table.js';
import {
  checkedProperties,
  CONSTRAINT_PREFIX,
  propertyKey,
} from '../../../tables/delta/properties.js';
import { countRows } from '../../../vector/batch.js';
import type { StatementRun } from '../../statement-run.js';
import { checkDefault } from '../check-default.js';
import { described } from '../properties.js';
import { addColumn, alterColumn, dropColumn, renameColumn } from './alter-columns.js';
import { clusteringOf } from './create.js';
import type { DeltaName } from './route.js';
import { columnOf, openWritable, register, withContext } from './subject.js';
import { KEY_PREFIX } from '../../../syntax/table-keys.js';

export async function alterTable(
  change: TableChange,
  found: DeltaName,
  run: StatementRun,
): Promise<void> {
  const { table, entry } = await openWritable(found, run);
  const present = definitionOf(storedDefinitionOf(table.state));
  const [changed, operation] = altered(present, change);
  if (changed === present) return;
  if (change.kind === 'alterColumns')
    for (const field of changed.schema.fields) await checkDefault(columnOf(field), run);
  await withContext(run, (context) => checkExpressions(changed, context));
  const definition = storeDefinition(changed, table.state);
  if (change.kind === 'addConstraint') await checkRows(change.text, table, run);
  const reads = change.kind === 'addConstraint' ? WHOLE_TABLE : undefined;
  await commit(table, { operation, definition, reads }, run.inputs.options);
  register(entry, definition, run);
}

function altered(present: Definition, change: TableChange): [Definition, Operation] {
  const configuration = new Map(present.configuration);
  const configured = { ...present, configuration };
  const done = (name: string, parameters: Operation['parameters']) => ({ name, parameters });
  switch (change.kind) {
    case 'setComment':
      return [
        { ...present, comment: change.comment },
        done('SET TBLPROPERTIES', { properties: { comment: change.comment } }),
      ];
    case 'setProperties': {
      const { comment, properties } = described({ ...change, comment: present.comment }, 'TABLE');
      for (const [key, value] of checkedProperties(Object.entries(properties))) {
        if (key.startsWith(CONSTRAINT_PREFIX)) {
          throw new SparkError(
            'DELTA_ADD_CONSTRAINTS',
            'A constraint is added by ALTER TABLE … ADD CONSTRAINT.',
          );
        }
        configuration.set(key, value);
      }
      return [
        { ...configured, comment },
        done('SET TBLPROPERTIES', { properties: change.properties }),
      ];
    }
    case 'unsetProperties': {
      for (const key of change.keys) configuration.delete(propertyKey(key));
      const comment = change.keys.includes('comment') ? undefined : present.comment;
      return [{ ...configured, comment }, done('UNSET TBLPROPERTIES', { properties: change.keys })];
    }
    case 'addConstraint': {
      const key = CONSTRAINT_PREFIX + change.name.toLowerCase();
      if (configuration.has(key)) {
        throw new SparkError(
          'DELTA_CONSTRAINT_ALREADY_EXISTS',
          `The table has a constraint ${change.name} already.`,
        );
      }
      configuration.set(key, change.text);
      return [configured, done('ADD CONSTRAINT', { name: change.name, expr: change.text })];
    }
    case 'dropConstraint': {
      const existed = [CONSTRAINT_PREFIX, KEY_PREFIX].some((prefix) =>
        configuration.delete(prefix + change.name.toLowerCase()),
      );
      if (existed || change.ifExists)
        return [configured, done('DROP CONSTRAINT', { name: change.name, existed })];
      throw new SparkError(
        'DELTA_CONSTRAINT_DOES_NOT_EXIST',
        `The table has no constraint ${change.name}.`,
      );
    }
    case 'clusterBy': {
      const names = change.columns ?? [];
      const clusteredBy =
        change.columns || present.clusteredBy
          ? clusteringOf(names, present.partitionedBy)
          : undefined;
      return [
        { ...present, clusteredBy },
        done('CLUSTER BY', { newClusteringColumns: names.join(',') }),
      ];
    }
    case 'addColumns':
      return [
        change.columns.reduce(addColumn, present),
        done('ADD COLUMNS', { columns: change.columns.map(({ name }) => ({ column: { name } })) }),
      ];
    case 'alterColumns':
      return [
        change.changes.reduce(alterColumn, present),
        done('CHANGE COLUMN', { column: { name: nameText(change.changes[0].name) } }),
      ];
    case 'renameColumn': {
      const paths = {
        oldColumnPath: nameText(change.name),
        newColumnPath: nameText(change.name.with(-1, change.to)),
      };
      return [renameColumn(present, change.name, change.to), done('RENAME COLUMN', paths)];
    }
    case 'dropColumns': {
      const rest = change.names.reduce(
        (definition, name) => dropColumn(definition, name, change.ifExists),
        present,
      );
      return [rest, done('DROP COLUMNS', { columns: change.names.map(nameText) })];
    }
    case 'refused':
      throw notImplemented(`${change.operation} for a Delta table`);
    case 'rename':
    case 'setLocation':
    case 'setOptions':
      throw new SparkError(
        'DELTA_OPERATION_NOT_ALLOWED',
        'That change is for a table of the catalog, and not for a path.',
      );
    default:
      throw new SparkError(
        'INVALID_PARTITION_OPERATION.PARTITION_MANAGEMENT_IS_UNSUPPORTED',
        'The partitions of a Delta table are those that have rows. Use INSERT and DELETE.',
      );
  }
}

async function checkRows(text: string, table: ExistingTable, run: StatementRun): Promise<void> {
  const failing = await withContext(run, (context): LogicalPlan => {
    const { plan, names } = targetOf(table, []);
    const condition = not(compare('<=>', resolveStored(text, names.columns, context), TRUE));
    return {
      kind: 'limit',
      input: { kind: 'filter', input: plan, condition },
      count: 1,
      offset: 0,
    };
  });
  if (countRows(await run.collect(failing)) === 0) return;
  throw new SparkError(
    'DELTA_NEW_CHECK_CONSTRAINT_VIOLATION',
    `Some rows of ${table.name} do not meet ${text}.`,
  );
}
