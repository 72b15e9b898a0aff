import type { Session } from '../session/session.js';
import { isModifiable, settingText } from '../session/configure.js';
import { SparkError } from '../errors/spark-error.js';
import { isKnownSetting } from '../settings/settings.js';
import { isSparkSetting } from '../settings/spark-settings.js';
import { checkText, settingValueText } from './arguments.js';

export type SettingValue = string | number | boolean;

/** A session's settings. A change holds for the calls that follow it. */
export class RuntimeConfig {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /** What was set, or else `fallback`, or else the setting's default. */
  get(key: string, fallback?: string): string;
  get(key: string, fallback: string | null): string | null;
  get(key: string, fallback?: string | null): string | null {
    checkText("A setting's key", key);
    const { settings } = this.#session;
    const text =
      settings.values.get(key) ?? (fallback === undefined ? settingText(settings, key) : fallback);
    if (text !== undefined) return text;
    const message = `${key} is not set. Set it, or pass a fallback as the second argument.`;
    throw new SparkError('SQL_CONF_NOT_FOUND', message);
  }

  /** The settings that were set, by key. */
  getAll(): Record<string, string> {
    return Object.fromEntries(this.#session.settings.values);
  }

  /** Whether the key is that of a setting, Spark's or Kindling's, which a running session can change. */
  isModifiable(key: string): boolean {
    return (
      (isKnownSetting(key) || isSparkSetting(key)) && isModifiable(this.#session.settings, key)
    );
  }

  set(key: string, value: SettingValue): void {
    this.#session.configure(key, settingValueText(key, value));
  }

  /** Gives the setting its default again. */
  unset(key: string): void {
    this.#session.configure(key, undefined);
  }
}
