import { initialSettings, isModifiable } from '../engine/configure.js';
import { Session } from '../engine/session.js';
import { settingValueText } from './arguments.js';
import type { SettingValue } from './runtime-config.js';
import { sharedSession, shareSession } from './sessions.js';
import type { SparkSession } from './spark-session.js';

/** Collects the settings of a session. */
export class SparkSessionBuilder {
  readonly #settings = new Map<string, string>();
  readonly #wrap: (session: Session) => SparkSession;

  /** @internal */
  constructor(wrap: (session: Session) => SparkSession) {
    this.#wrap = wrap;
  }

  appName(name: string): this {
    return this.config('spark.app.name', name);
  }

  /** Accepted so that Spark programs carry over. Queries always run in this process. */
  master(url: string): this {
    return this.config('spark.master', url);
  }

  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>>): this;
  config(first: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): this {
    const entries = typeof first === 'string' ? [[first, value] as const] : Object.entries(first);
    for (const [key, given] of entries) this.#settings.set(key, settingValueText(key, given));
    return this;
  }

  /** A new session, which shares nothing with any other. */
  create(): SparkSession {
    return this.#wrap(new Session(initialSettings(this.#settings)));
  }

  /** The session that this method last gave, with these settings applied; a new one if it stopped. */
  getOrCreate(): SparkSession {
    const shared = sharedSession();
    if (!shared) return shareSession(this.create());
    for (const [key, text] of this.#settings) if (isModifiable(key)) shared.conf.set(key, text);
    return shared;
  }
}
