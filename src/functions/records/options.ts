import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { Options } from '../../syntax/snapshot.js';
import type { Settings } from '../../settings/settings.js';

/** All that reading or writing one record as text depends on. */
export interface RecordContext {
  readonly options: OptionReader;
  readonly settings: Settings;
}

/** Typed access to the options of a format, by their names as Spark's documentation spells them. */
export class OptionReader {
  /** `options` is plain data, which can be sent to another thread. */
  constructor(readonly options: Options) {}

  text(name: string): string | undefined {
    const key = name.toLowerCase();
    return Object.hasOwn(this.options, key) ? this.options[key] : undefined;
  }

  /** The same options, but for these, whose keys are in lower case. */
  overriddenBy(others: Options): OptionReader {
    return new OptionReader({ ...this.options, ...others });
  }

  flag(name: string): boolean | undefined {
    const word = this.choice(name, ['true', 'false']);
    return word === undefined ? undefined : word === 'true';
  }

  choice<const Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const word = words.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (word === undefined) throw invalidOption(name, text, `one of ${words.join(', ')}`);
    return word;
  }

  integer(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!/^[+-]?\d+$/.test(text)) throw invalidOption(name, text, 'a whole number');
    return Number(text);
  }

  /** One character, or the empty string for none. */
  character(name: string): string | undefined {
    const text = this.text(name);
    if (text !== undefined && text.length > 1) throw invalidOption(name, text, 'one character');
    return text === '\0' ? '' : text;
  }

  /** Refuses each of the named options, unless it is unset or has one of its harmless values. */
  refuse(harmless: Readonly<Record<string, readonly string[]>>): void {
    for (const [name, values] of Object.entries(harmless)) {
      const text = this.text(name);
      const isFlag = text !== undefined && /^(true|false)$/i.test(text);
      if (text === undefined || values.includes(isFlag ? text.toLowerCase() : text)) continue;
      throw notImplemented(`the option ${name}='${text}'`);
    }
  }
}

/** Refuses each of the named settings, unless it is unset or has the value that Kindling follows. */
export function refuseSettings(
  { values }: Settings,
  followed: Readonly<Record<string, string>>,
): void {
  for (const [key, value] of Object.entries(followed)) {
    const text = values.get(key) ?? value;
    if (text.trim().toLowerCase() !== value) throw notImplemented(`the setting ${key}=${text}`);
  }
}

export function invalidOption(name: string, text: string, expected: string): SparkError {
  const message = `The option ${name} cannot be '${text}'. It must be ${expected}.`;
  return new SparkError('INVALID_OPTIONS', message);
}

/** Numbers and the names of months are read and written only as in the United States. */
export function refuseOtherLocales({ options }: RecordContext): void {
  options.refuse({ locale: ['en-US', 'en', 'US'] });
}
