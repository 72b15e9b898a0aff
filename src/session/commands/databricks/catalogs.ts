import { checkCreatable, checkPlainName } from '../../../catalog/catalog.js';
import {
  catalogNames,
  commentOfCatalog,
  databasesIn,
  requireCatalog,
} from '../../../catalog/catalogs.js';
import {
  CATALOG_NAME,
  catalogName,
  databaseKey,
  DEFAULT_DATABASE,
  fullName,
  INFORMATION_SCHEMA,
  partsOfDatabase,
} from '../../../catalog/names.js';
import { SparkError } from '../../../errors/spark-error.js';
import type {
  CreateCatalog,
  CreateVolume,
  DescribeCatalog,
  DropCatalog,
} from '../../../syntax/databricks.js';
import type { Relation } from '../../../syntax/relation.js';
import type { StatementRun } from '../../statement-run.js';
import { dropDatabase } from '../databases.js';
import { output } from '../output.js';

const BORN_WITH = [DEFAULT_DATABASE, INFORMATION_SCHEMA];

export function createCatalog(command: CreateCatalog, { state, settings }: StatementRun): void {
  const name = catalogName(command.name, settings);
  checkPlainName(name.replaceAll('-', '_'));
  if ([...catalogNames(state.catalog), 'system'].includes(name)) {
    if (command.ifNotExists) return;
    throw new SparkError('CATALOG_ALREADY_EXISTS', `The catalog \`${name}\` already exists.`);
  }
  const databases = BORN_WITH.reduce((all, schema) => {
    const key = databaseKey(name, schema);
    return all.with(key, {
      name: key,
      comment: schema === INFORMATION_SCHEMA ? command.comment : undefined,
      properties: {},
    });
  }, state.catalog.databases);
  state.catalog = { ...state.catalog, databases };
}

export function dropCatalog(
  { name: written, ifExists, cascade }: DropCatalog,
  run: StatementRun,
): void {
  const name = catalogName(written, run.settings);
  if (ifExists && !catalogNames(run.state.catalog).includes(name)) return;
  requireCatalog(run.state.catalog, name);
  if (name === CATALOG_NAME)
    throw new SparkError('INVALID_QUERY', "The session's own catalog cannot be dropped.");
  for (const database of databasesIn(run.state.catalog, name)) {
    const parts = partsOfDatabase(database.name);
    if (!cascade && !BORN_WITH.includes(parts[1])) {
      throw new SparkError(
        'CATALOG_NOT_EMPTY',
        `The catalog still holds ${parts[1]}. Add CASCADE to drop all that it holds.`,
      );
    }
    dropDatabase({ kind: 'dropDatabase', name: parts, ifExists: false, cascade }, run);
  }
}

export function describeCatalog(
  command: DescribeCatalog,
  { state, settings }: StatementRun,
): Relation {
  const name = catalogName(command.name, settings);
  requireCatalog(state.catalog, name);
  return output(
    ['info_name', 'info_value'],
    [
      ['Catalog Name', name],
      ['Comment', commentOfCatalog(state.catalog, name) ?? ''],
    ],
  );
}

/** A volume is a folder under `kindling.dbfsRoot`, which the first write makes. */
export function createVolume({ name }: CreateVolume, { state, environment }: StatementRun): void {
  checkCreatable(state.catalog, fullName(name, 'permanent', environment));
}
