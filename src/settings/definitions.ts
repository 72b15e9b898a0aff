/** The settings that Kindling reads. Any other key outside `kindling.` is kept, and has no effect. */
import { COMMANDS_SETTINGS } from './definitions/commands.js';
import { DATETIME_SETTINGS } from './definitions/datetime.js';
import { DIALECT_SETTINGS } from './definitions/dialect.js';
import { ENGINE_SETTINGS } from './definitions/engine.js';
import { FUNCTIONS_SETTINGS } from './definitions/functions.js';
import { SOURCES_SETTINGS } from './definitions/sources.js';

export type { SettingDefinition } from './definitions/kinds.js';

export const DEFINITIONS = {
  ...COMMANDS_SETTINGS,
  ...DATETIME_SETTINGS,
  ...DIALECT_SETTINGS,
  ...ENGINE_SETTINGS,
  ...FUNCTIONS_SETTINGS,
  ...SOURCES_SETTINGS,
};
