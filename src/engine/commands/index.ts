import { SparkError } from '../../errors/spark-error.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type {
  Command,
  ResetSetting,
  SetSetting,
  SetTimeZone,
} from '../../plan/syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import type { StatementRun } from '../statement-run.js';
import { cache } from './cache.js';
import { createFileView } from './create-file-view.js';
import { createTable } from './create-table.js';
import { createView } from './create-view.js';
import { drop } from './drop.js';
import { explain } from './explain.js';
import { insert } from './insert.js';
import { noOutput, type SettingsChange } from './output.js';
import { reset } from './reset.js';
import { set } from './set.js';
import { setTimeZone } from './set-time-zone.js';
import { uncache } from './uncache.js';

/** These take effect at once, since the next statement is parsed under the new settings. */
type SettingsCommand = SetSetting | SetTimeZone | ResetSetting;
type CatalogCommand = Exclude<Command, SettingsCommand>;

export function isSettingsCommand(command: Command): command is SettingsCommand {
  return command.kind === 'set' || command.kind === 'setTimeZone' || command.kind === 'reset';
}

export function changeSettings(
  command: SettingsCommand,
  settings: Settings,
  initial: Settings,
): SettingsChange {
  switch (command.kind) {
    case 'set':
      return set(command, settings);
    case 'setTimeZone':
      return setTimeZone(command, settings);
    case 'reset':
      return reset(command, settings, initial);
  }
}

/** Runs a command, and gives its output. */
export async function runCommand(command: CatalogCommand, run: StatementRun): Promise<Relation> {
  try {
    return (await dispatch(command, run)) ?? noOutput();
  } catch (error) {
    throw error instanceof SparkError ? error.at(command.span) : error;
  }
}

function dispatch(command: CatalogCommand, run: StatementRun): Promise<Relation | void> | void {
  switch (command.kind) {
    case 'createView':
      return createView(command, run);
    case 'createFileView':
      return createFileView(command, run);
    case 'createTable':
      return createTable(command, run);
    case 'insert':
      return insert(command, run);
    case 'drop':
      return drop(command, run);
    case 'cache':
      return cache(command, run);
    case 'uncache':
      return uncache(command, run);
    case 'explain':
      return explain(command, run);
  }
}
