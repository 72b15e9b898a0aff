import type { Options } from '../syntax/snapshot.js';
import { checkOptions, checkText } from './arguments.js';
import { checkOptionNames } from './option-names.js';

export type OptionValue = string | number | boolean | null | undefined;

/** The options of a reader or a writer. Keys match in any case of letters. */
export class SourceOptions {
  readonly #values = new Map<string, string>();

  /** `null` and `undefined` give an option its default again. */
  set(key: string, value: OptionValue): void {
    checkText("An option's name", key);
    if (value === null || value === undefined) this.#values.delete(key.toLowerCase());
    else this.#values.set(key.toLowerCase(), String(value));
  }

  setAll(options: Readonly<Record<string, OptionValue>>): void {
    checkOptions(options);
    for (const [key, value] of Object.entries(options)) this.set(key, value);
  }

  /** The options as they are now: their owner may be changed and used again. */
  snapshot(format?: string): Options {
    checkOptionNames([...this.#values.keys()], format);
    return Object.fromEntries(this.#values);
  }
}
