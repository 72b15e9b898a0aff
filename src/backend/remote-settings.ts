/** A remote session's copy of its settings, by which it reads and prints values. */
import { configured, TIME_ZONE_KEY } from '../engine/configure.js';
import { SparkError } from '../errors/spark-error.js';
import { DEFINITIONS, type SettingDefinition } from '../settings/definitions.js';
import { isKnownSetting, type Settings, settingsOf } from '../settings/settings.js';

export type SettingValues = ReadonlyMap<string, string>;

/** A text of `undefined` unsets. */
export type Changes = ReadonlyMap<string, string | undefined>;

/** Where Kindling's defaults are not a cluster's. They are sent, so that the answers are the same. */
export function ownDefaults(): SettingValues {
  const { ansi, timeZone } = settingsOf();
  return new Map([
    ['spark.sql.ansi.enabled', String(ansi)],
    [TIME_ZONE_KEY, timeZone],
  ]);
}

export function isForCluster(key: string): boolean {
  return !key.startsWith('kindling.');
}

/** Raises at once what a local session would. The cluster judges the rest. */
export function checkChange(key: string, text: string | undefined): void {
  if (isBuiltHere(key)) configured(settingsOf(), key, text);
}

export function checkBuilderSettings(values: SettingValues): void {
  if ((values.get('kindling.allowedPaths') ?? '*') === '*') return;
  const message =
    "kindling.allowedPaths can't limit what a cluster reads. Limit the cluster itself.";
  throw new SparkError('UNSUPPORTED_CONNECT_FEATURE.ALLOWED_PATHS', message);
}

export function mirrorOf(values: SettingValues): Settings {
  return { ...settingsOf([...values].filter(([key]) => isBuiltHere(key))), values };
}

export function changed(settings: Settings, changes: Changes): Settings {
  const values = new Map(settings.values);
  for (const [key, text] of changes) {
    if (text === undefined) values.delete(key);
    else values.set(key, text);
  }
  return mirrorOf(values);
}

/** The engine has only the default of some settings, where a cluster has every value. */
function isBuiltHere(key: string): boolean {
  return !isKnownSetting(key) || !(DEFINITIONS[key] as SettingDefinition<unknown>).onlyDefault;
}
