import { shownValue } from '../errors/secrets.js';
import { SparkError } from '../errors/spark-error.js';
import { isRedactionKey } from '../settings/redaction.js';
import {
  isKnownSetting,
  setting,
  type Settings,
  settingsOf,
  withSetting,
} from '../settings/settings.js';
import { isCoreSetting, isStaticInSpark, sparkDefault } from '../settings/spark-settings.js';
import { checkSupported } from '../settings/support.js';
import { findZone } from '../types/time-zone.js';

export const TIME_ZONE_KEY = 'spark.sql.session.timeZone';

/** The settings that only the builder of a session can set, besides Spark's static ones. */
const STATIC_KEYS = new Set([
  'kindling.allowedPaths',
  'spark.local.dir',
  'spark.redaction.regex',
  'spark.redaction.string.regex',
]);

/** A session that is confined runs SQL that is not trusted, which must not help itself to more. */
const RESOURCE_KEYS = new Set(['kindling.memoryLimit', 'kindling.threads', 'kindling.batchSize']);

export function isModifiable(settings: Settings, key: string): boolean {
  if (STATIC_KEYS.has(key) || isStaticInSpark(key)) return false;
  const isConfined = setting(settings, 'kindling.allowedPaths') !== '*';
  return !(isConfined && (RESOURCE_KEYS.has(key) || isRedactionKey(key)));
}

export function initialSettings(entries: Iterable<readonly [string, string]>): Settings {
  const settings = checked(settingsOf(entries));
  for (const [key, text] of settings.values) checkSupported(key, text, settings);
  return settings;
}

/** The settings of a running session with one key set, or reset when `text` is `undefined`. */
export function configured(settings: Settings, key: string, text: string | undefined): Settings {
  const changed = changedSettings(settings, key, text);
  if (text !== undefined) checkSupported(key, text, settings);
  if (isCoreSetting(key) && setting(settings, 'spark.sql.legacy.setCommandRejectsSparkCoreConfs')) {
    const message = `${key} is fixed once Spark has started. Give it to the session's builder.`;
    throw new SparkError('CANNOT_MODIFY_CONFIG', message);
  }
  return changed;
}

/** Raises what any session would. Whether a value is supported is for the cluster to say. */
export function checkForCluster(key: string, text: string | undefined): void {
  changedSettings(settingsOf(), key, text);
}

function changedSettings(settings: Settings, key: string, text: string | undefined): Settings {
  if (!isModifiable(settings, key)) {
    const message = `${key} is fixed once a session has started. Give it to the session's builder.`;
    throw new SparkError('CANNOT_MODIFY_STATIC_CONFIG', message);
  }
  return checked(withSetting(settings, key, text));
}

/** The value in force, as text: what was set, or else the default of a key that has one. */
export function settingText(settings: Settings, key: string): string | undefined {
  if (key === TIME_ZONE_KEY) return settings.timeZone;
  const initial = isKnownSetting(key) ? String(setting(settings, key)) : sparkDefault(key);
  return settings.values.get(key) ?? initial;
}

function checked(settings: Settings): Settings {
  const zone = settings.values.get(TIME_ZONE_KEY);
  if (zone === undefined || findZone(zone)) return settings;
  const message = `'${shownValue(TIME_ZONE_KEY, zone)}' is not a time zone. Use a region such as 'Europe/Paris', or an offset such as '+01:00'.`;
  throw new SparkError('INVALID_CONF_VALUE.TIME_ZONE', message);
}
