import { shownValue } from '../errors/secrets.js';
import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import { runtime } from '../platform/index.js';
import { DEFINITIONS, type SettingDefinition } from './definitions.js';

/** A session's settings at one moment, as immutable plain data. */
export interface Settings {
  readonly ansi: boolean;
  readonly timeZone: string;
  readonly caseSensitive: boolean;
  /** What the user set, as written. */
  readonly values: ReadonlyMap<string, string>;
}

const OWN_PREFIX = 'kindling.';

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
  const { fallbackKey } = definition;
  const text = values.get(key) ?? (fallbackKey && values.get(fallbackKey));
  if (text === undefined && definition.databricksDefault !== undefined) {
    if (setting({ values }, 'kindling.dialect') === 'databricks')
      return definition.databricksDefault;
  }
  return (text === undefined ? undefined : definition.parse(text)) ?? definition.default;
}

let machineZone: string | undefined;

/** Takes values that are not supported too, as stored views and remote sessions need. */
export function settingsOf(entries: Iterable<readonly [string, string]> = []): Settings {
  const values = new Map(entries);
  for (const [key, text] of values) checkSetting(key, text);
  return {
    values,
    ansi: setting({ values }, 'spark.sql.ansi.enabled'),
    caseSensitive: setting({ values }, 'spark.sql.caseSensitive'),
    timeZone:
      setting({ values }, 'spark.sql.session.timeZone') || (machineZone ??= runtime.timeZone()),
  };
}

export function checkValue(key: string, text: string, kind: SettingDefinition<unknown>): void {
  if (kind.parse(text) !== undefined) return;
  const fault = kind.faultOf?.(text) ?? 'TYPE_MISMATCH';
  const message = `${key} cannot be '${shownValue(key, text)}'. It must be ${kind.expected}.`;
  throw new SparkError(`INVALID_CONF_VALUE.${fault}`, message);
}

function checkSetting(key: string, text: string): void {
  if (isKnownSetting(key)) {
    checkValue(key, text, DEFINITIONS[key]);
  } else if (key.startsWith(OWN_PREFIX)) {
    const own = Object.keys(DEFINITIONS).filter((known) => known.startsWith(OWN_PREFIX));
    throw new SparkError(
      'SQL_CONF_NOT_FOUND',
      `There is no setting ${key}.${didYouMean(key, own)}`,
    );
  }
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
