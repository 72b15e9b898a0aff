import type { PatternOptions } from '../types/datetime-pattern/index.js';
import { zoneOf } from '../types/time-zone.js';
import { setting, type Settings } from './settings.js';

/** How a session formats and parses with datetime patterns. */
export function patternOptions(settings: Settings, zoneId = settings.timeZone): PatternOptions {
  return { zone: zoneOf(zoneId), policy: setting(settings, 'spark.sql.legacy.timeParserPolicy') };
}
