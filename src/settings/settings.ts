import { SparkError } from '../errors/spark-error.js';
import { DEFINITIONS, type SettingDefinition } from './definitions.js';

/** A session's settings at one moment, as immutable plain data. */
export interface Settings {
  readonly ansi: boolean;
  readonly timeZone: string;
  readonly caseSensitive: boolean;
  /** What the user set, as written. */
  readonly values: ReadonlyMap<string, string>;
}

export type SettingKey = keyof typeof DEFINITIONS;
type SettingValue<Key extends SettingKey> = (typeof DEFINITIONS)[Key]['default'];

export function isKnownSetting(key: string): key is SettingKey {
  return Object.hasOwn(DEFINITIONS, key);
}

export function setting<Key extends SettingKey>(
  { values }: Pick<Settings, 'values'>,
  key: Key,
): SettingValue<Key> {
  const definition: SettingDefinition<SettingValue<Key>> = DEFINITIONS[key];
  const text = values.get(key);
  return (text === undefined ? undefined : definition.parse(text)) ?? definition.default;
}

let machineZone: string | undefined;

export function settingsOf(entries: Iterable<readonly [string, string]> = []): Settings {
  const values = new Map(entries);
  for (const [key, text] of values) {
    if (isKnownSetting(key) && DEFINITIONS[key].parse(text) === undefined) {
      const message = `${key} cannot be '${text}'. It must be ${DEFINITIONS[key].expected}.`;
      throw new SparkError('INVALID_CONF_VALUE.TYPE_MISMATCH', message);
    }
  }
  return {
    values,
    ansi: setting({ values }, 'spark.sql.ansi.enabled'),
    caseSensitive: setting({ values }, 'spark.sql.caseSensitive'),
    timeZone:
      setting({ values }, 'spark.sql.session.timeZone') ||
      (machineZone ??= Intl.DateTimeFormat().resolvedOptions().timeZone),
  };
}

/** The settings with one key set, or reset when `text` is `undefined`. */
export function withSetting(settings: Settings, key: string, text: string | undefined): Settings {
  const values = new Map(settings.values);
  if (text === undefined) values.delete(key);
  else values.set(key, text);
  return settingsOf(values);
}

/** A name in the form in which it is compared with others. */
export function foldName(name: string, { caseSensitive }: Settings): string {
  return caseSensitive ? name : name.toLowerCase();
}
