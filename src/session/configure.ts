import { SparkError } from '../errors/spark-error.js';
import { DEFINITIONS } from '../settings/definitions.js';
import {
  isKnownSetting,
  setting,
  type Settings,
  settingsOf,
  withSetting,
} from '../settings/settings.js';
import { findZone } from '../types/time-zone.js';

export const TIME_ZONE_KEY = 'spark.sql.session.timeZone';

/** The settings that only the builder of a session can set. */
const STATIC_KEYS = new Set([
  'spark.sql.warehouse.dir',
  'kindling.allowedPaths',
  'spark.local.dir',
]);

/** A session that is confined runs SQL that is not trusted, which must not help itself to more. */
const RESOURCE_KEYS = new Set(['kindling.memoryLimit', 'kindling.threads', 'kindling.batchSize']);

export function isModifiable(settings: Settings, key: string): boolean {
  const isConfined = setting(settings, 'kindling.allowedPaths') !== '*';
  return !STATIC_KEYS.has(key) && !(isConfined && RESOURCE_KEYS.has(key));
}

export function initialSettings(entries: Iterable<readonly [string, string]>): Settings {
  return checked(settingsOf(entries));
}

/** The settings of a running session with one key set, or reset when `text` is `undefined`. */
export function configured(settings: Settings, key: string, text: string | undefined): Settings {
  if (!isModifiable(settings, key)) {
    const message = `${key} is fixed once a session has started. Give it to the session's builder.`;
    throw new SparkError('CANNOT_MODIFY_STATIC_CONFIG', message);
  }
  return checked(withSetting(settings, key, text));
}

/** The value in force, as text: what was set, or else the default of a key that has one. */
export function settingText(settings: Settings, key: string): string | undefined {
  if (key === TIME_ZONE_KEY) return settings.timeZone;
  const initial = isKnownSetting(key) ? String(DEFINITIONS[key].default) : undefined;
  return settings.values.get(key) ?? initial;
}

function checked(settings: Settings): Settings {
  const zone = settings.values.get(TIME_ZONE_KEY);
  if (zone === undefined || findZone(zone)) return settings;
  const message = `'${zone}' is not a time zone. Use a region such as 'Europe/Paris', or an offset such as '+01:00'.`;
  throw new SparkError('INVALID_CONF_VALUE.TIME_ZONE', message);
}
