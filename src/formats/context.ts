import type { Options } from '../syntax/snapshot.js';
import type { Settings } from '../settings/settings.js';
import type { ReadContext } from './format.js';
import { OptionReader } from '../functions/records/options.js';
import { Files } from '../storage/files.js';

export function contextOf(given: Options, settings: Settings, details?: unknown): ReadContext {
  const options = new OptionReader(given);
  return { options, settings, files: new Files(settings, options), details };
}
