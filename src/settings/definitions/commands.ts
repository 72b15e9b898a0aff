import { choice, flag } from './kinds.js';

/** How commands change tables, views and variables. */
export const COMMANDS_SETTINGS = {
  'spark.sql.storeAssignmentPolicy': choice('ANSI', 'LEGACY', 'STRICT'),
  'spark.sql.variable.substitute': flag(true),
};
