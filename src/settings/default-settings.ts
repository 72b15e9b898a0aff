import { settingsOf } from './settings.js';

/** For what belongs to no session, and must mean the same on every machine. */
export const DEFAULT_SETTINGS = settingsOf([['spark.sql.session.timeZone', 'UTC']]);
