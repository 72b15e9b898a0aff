import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Command, ExecuteImmediate } from '../../syntax/statement.js';
import type { CommandReach } from '../statement-order.js';
import type { StatementRun } from '../statement-run.js';
import { alterTable } from './alter-table.js';
import { alterView } from './alter-view.js';
import { analyzeTables } from './analyze.js';
import { cache, refresh, uncache } from './cache.js';
import { createTable, createTableLike } from './create-table.js';
import { createFileView, createView } from './create-view.js';
import { alterDatabase, createDatabase, dropDatabase, use } from './databases.js';
import { deltaCommands, findDelta } from './delta/route.js';
import { drop } from './drop.js';
import { explain } from './explain.js';
import { createFunction, dropFunction } from './functions.js';
import { insert, insertDirectory, multiInsert } from './insert.js';
import { describeFunction } from './inspect/describe-function.js';
import { describeDatabase, describeQuery, describeTable } from './inspect/describe.js';
import { showCreateTable } from './inspect/show-create.js';
import * as show from './inspect/show.js';
import { noOutput } from './output.js';
import { truncate } from './partition-changes.js';
import type { SettingsCommand } from './settings.js';
import { declareVariables, dropVariable, setVariables } from './variables.js';
import {
  createCatalog,
  createVolume,
  describeCatalog,
  dropCatalog,
} from './databricks/catalogs.js';

/** The session itself runs the others, since they can change its settings. */
export type CatalogCommand = Exclude<Command, SettingsCommand | ExecuteImmediate>;

type Handler<Handled> = (
  command: Handled,
  run: StatementRun,
) => Relation | void | Promise<Relation | void>;

type DeltaCommands = Awaited<ReturnType<typeof deltaCommands>>;

function ofDelta<Handled>(pick: (commands: DeltaCommands) => Handler<Handled>): Handler<Handled> {
  return async (command, run) => pick(await deltaCommands())(command, run);
}

/** A Delta table is shown as its log has it, which other programs may have changed. */
function showing<Handled extends { readonly name: QualifiedName }>(
  handler: Handler<Handled>,
): Handler<Handled> {
  return async (command, run) => {
    const found = findDelta(command.name, run.environment);
    if (!found || found.entry?.rows) return handler(command, run);
    return (await deltaCommands()).withCurrentEntry(command.name, found, run, (own) =>
      handler(command, own),
    );
  };
}

const HANDLERS: { readonly [Handled in CatalogCommand as Handled['kind']]: Handler<Handled> } = {
  createCatalog,
  dropCatalog,
  describeCatalog,
  createVolume,
  copyInto: async (command, run) =>
    (await import('./databricks/copy-into.js')).copyInto(command, run),
  createDatabase,
  alterDatabase,
  dropDatabase,
  use,
  createTable,
  createTableLike,
  alterTable,
  createView,
  createFileView,
  alterView,
  drop,
  insert,
  multiInsert,
  insertDirectory,
  truncate,
  update: ofDelta((delta) => delta.changeRows),
  delete: ofDelta((delta) => delta.changeRows),
  merge: ofDelta((delta) => delta.changeRows),
  describeHistory: ofDelta((delta) => delta.describeHistory),
  describeDetail: ofDelta((delta) => delta.describeDetail),
  restore: ofDelta((delta) => delta.restore),
  optimize: ofDelta((delta) => delta.optimize),
  vacuum: ofDelta((delta) => delta.vacuum),
  convertToDelta: ofDelta((delta) => delta.convertToDelta),
  cloneTable: ofDelta((delta) => delta.cloneTable),
  createFunction,
  dropFunction,
  declare: declareVariables,
  setVariables,
  dropVariable,
  cache,
  uncache,
  refresh,
  analyze: analyzeTables,
  show: show.showObjects,
  showTableDetails: show.showTableDetails,
  showCurrentDatabase: show.showCurrentDatabase,
  showColumns: showing(show.showColumns),
  showProperties: showing(show.showProperties),
  showPartitions: showing(show.showPartitions),
  showCreateTable: showing(showCreateTable),
  describeTable: showing(describeTable),
  describeQuery,
  describeDatabase,
  describeFunction,
  explain,
};

/** Runs a command, and gives its output. */
export async function runCommand(command: CatalogCommand, run: StatementRun): Promise<Relation> {
  try {
    const handler = HANDLERS[command.kind] as Handler<CatalogCommand>;
    return (await handler(command, run)) ?? noOutput();
  } catch (error) {
    throw error instanceof SparkError ? error.at(command.span) : error;
  }
}

/** Whether a command can change what the session's siblings see. */
export function reachOf(command: Command): CommandReach {
  if ('lifetime' in command) return command.lifetime === 'temporary' ? 'session' : 'siblings';
  const isOwn = /^(show|describe|explain|use$|declare|setVariables|dropVariable)/.test(
    command.kind,
  );
  return isOwn ? 'session' : 'siblings';
}
