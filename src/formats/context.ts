import { OptionReader, type RecordContext } from '../functions/records/options.js';
import type { Settings } from '../settings/settings.js';
import { Files } from '../storage/files.js';
import type { Options } from '../syntax/snapshot.js';
import type { ReadContext } from './format.js';

export function contextOf(given: Options, settings: Settings, details?: unknown): ReadContext {
  const options = new OptionReader(given);
  return { options, settings, files: new Files(settings, options), details };
}

/** A context as plain data, for another thread. */
export interface PlainContext {
  readonly options: Options;
  readonly settings: Settings;
}

export function plainContextOf({ options, settings }: RecordContext): PlainContext {
  return { options: options.options, settings };
}
