/** A remote session's copy of its settings, by which it reads and prints values. */
import type { SettingsCommand } from '../../session/commands/settings.js';
import { zoneId } from '../../session/commands/zone-id.js';
import { checkForCluster, TIME_ZONE_KEY } from '../../session/configure.js';
import { SparkError } from '../../errors/spark-error.js';
import { type Settings, settingsOf } from '../../settings/settings.js';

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

export function toSend(values: SettingValues): SettingValues {
  return new Map([...ownDefaults(), ...values].filter(([key]) => isForCluster(key)));
}

/** `initial` is what the builder set, to which RESET goes back. */
export function changesOf(
  command: SettingsCommand,
  { values }: Settings,
  initial: SettingValues,
): Changes {
  switch (command.kind) {
    case 'reset': {
      const keys =
        command.key === undefined ? [...values.keys(), ...initial.keys()] : [command.key];
      return new Map(keys.map((key) => [key, initial.get(key)]));
    }
    case 'setTimeZone':
      return checkedChange(TIME_ZONE_KEY, command.zone && zoneId(command.zone));
    case 'set': {
      const { key, value } = command;
      return key === undefined || value === undefined ? new Map() : checkedChange(key, value);
    }
  }
}

/** RESET and SET TIME ZONE LOCAL give a cluster its own defaults. These are the session's. */
export function restoredBy(command: SettingsCommand, initial: SettingValues): SettingValues {
  const only = (values: SettingValues, key: string) =>
    new Map([...values].filter(([each]) => each === key));
  if (command.kind === 'setTimeZone' && !command.zone) return only(ownDefaults(), TIME_ZONE_KEY);
  if (command.kind !== 'reset') return new Map();
  return command.key === undefined ? toSend(initial) : only(toSend(initial), command.key);
}

/** Raises at once what a local session would. The cluster judges the rest. */
export function checkedChange(key: string, text: string | undefined): Changes {
  checkForCluster(key, text);
  return new Map([[key, text]]);
}

export function checkBuilderSettings(values: SettingValues): void {
  if ((values.get('kindling.allowedPaths') ?? '*') === '*') return;
  const message =
    "kindling.allowedPaths can't limit what a cluster reads. Limit the cluster itself.";
  throw new SparkError('UNSUPPORTED_CONNECT_FEATURE.ALLOWED_PATHS', message);
}

export function mirrorOf(values: SettingValues): Settings {
  return settingsOf(values);
}

export function changed(settings: Settings, changes: Changes): Settings {
  const values = new Map(settings.values);
  for (const [key, text] of changes) {
    if (text === undefined) values.delete(key);
    else values.set(key, text);
  }
  return mirrorOf(values);
}
