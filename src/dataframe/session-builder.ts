import type { Session } from '../session/session.js';
import { RemoteSession } from '../connect/client/remote.js';
import { initialSettings } from '../session/configure.js';
import { isKnownSetting } from '../settings/settings.js';
import { isCoreSetting, isStaticInSpark } from '../settings/spark-settings.js';
import { EmbeddedSession } from '../session/embedded.js';
import { SparkError } from '../errors/spark-error.js';
import { environmentVariable } from '../platform/index.js';
import { checkText, settingValueText } from './arguments.js';
import type { SettingValue } from './runtime-config.js';
import { sharedSession, shareSession } from './sessions.js';
import type { SparkSession } from './spark-session.js';

/** Collects the settings of a session. */
export class SparkSessionBuilder {
  readonly #settings = new Map<string, string>();
  readonly #wrap: (session: Session) => SparkSession;
  #url: string | undefined;

  /** @internal */
  constructor(wrap: (session: Session) => SparkSession) {
    this.#wrap = wrap;
  }

  appName(name: string): this {
    return this.config('spark.app.name', name);
  }

  /** Accepted so that Spark programs carry over. For a cluster, use `remote`. */
  master(url: string): this {
    return this.config('spark.master', url);
  }

  /**
   * Sends the queries to Spark, over Spark Connect. The default is `SPARK_REMOTE`, if that is set.
   * @example SparkSession.builder().remote('sc://host:15002').getOrCreate()
   */
  remote(url: string): this {
    checkText("A cluster's address", url);
    this.#url = url;
    return this;
  }

  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>>): this;
  config(first: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): this {
    const entries = typeof first === 'string' ? [[first, value] as const] : Object.entries(first);
    for (const [key, given] of entries) {
      const text = settingValueText(key, given);
      // An address may hold a token, and so is kept out of the settings, which can be listed.
      if (key === 'spark.remote') this.remote(text);
      else this.#settings.set(key, text);
    }
    return this;
  }

  /** A new session, which shares nothing with any other. */
  create(): SparkSession {
    const url = this.#url ?? environmentVariable('SPARK_REMOTE');
    const settings = new Map(this.#settings);
    return this.#wrap(
      url === undefined
        ? new EmbeddedSession(initialSettings(settings))
        : new RemoteSession(url, settings),
    );
  }

  /** The session that this method last gave, with these settings applied; a new one if it stopped. */
  getOrCreate(): SparkSession {
    const shared = sharedSession();
    if (!shared) return shareSession(this.create());
    if (this.#url !== undefined && this.#url !== shared.address) {
      const message = 'The shared session runs elsewhere. Stop it first, or use create().';
      throw new SparkError('CONNECT.SESSION_ALREADY_EXIST', message);
    }
    for (const [key, text] of this.#settings) {
      const canChange = isKnownSetting(key) ? shared.conf.isModifiable(key) : !isStaticInSpark(key);
      if (canChange && !isCoreSetting(key)) shared.conf.set(key, text);
    }
    return shared;
  }
}
