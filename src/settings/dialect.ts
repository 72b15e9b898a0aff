import { setting, type Settings } from './settings.js';

export const DATABRICKS_HINT = "That is Databricks' SQL: set kindling.dialect to databricks.";

export function isDatabricks(settings: Pick<Settings, 'values'>): boolean {
  return setting(settings, 'kindling.dialect') === 'databricks';
}

/** To end the message of an error that the other dialect would not raise. */
export function databricksHint(settings: Settings): string {
  return isDatabricks(settings) ? '' : ` ${DATABRICKS_HINT}`;
}
