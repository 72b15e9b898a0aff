import { setting, type Settings } from './settings.js';

const KEY = 'spark.sql.legacy.nullInEmptyListBehavior';

/** Whether `NULL IN (nothing)` is NULL. Unless the user chose, only ANSI mode makes it false. */
export function nullInEmptyIsNull(settings: Settings): boolean {
  return settings.values.has(KEY) ? setting(settings, KEY) : !settings.ansi;
}
