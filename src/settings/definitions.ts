/** The settings that Kindling reads. `support.ts` decides on the others. */
import { COMMANDS_SETTINGS } from './definitions/commands.js';
import { DATETIME_SETTINGS } from './definitions/datetime.js';
import { DIALECT_SETTINGS } from './definitions/dialect.js';
import { ENGINE_SETTINGS } from './definitions/engine.js';
import { FUNCTIONS_SETTINGS } from './definitions/functions.js';
import { REDACTION_SETTINGS } from './definitions/redaction.js';
import { SOURCES_SETTINGS } from './definitions/sources.js';

export type { SettingDefinition } from './definitions/kinds.js';

export const DEFINITIONS = {
  ...COMMANDS_SETTINGS,
  ...DATETIME_SETTINGS,
  ...DIALECT_SETTINGS,
  ...ENGINE_SETTINGS,
  ...FUNCTIONS_SETTINGS,
  ...REDACTION_SETTINGS,
  ...SOURCES_SETTINGS,
};
