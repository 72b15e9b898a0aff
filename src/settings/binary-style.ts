import type { BinaryStyle } from '../types/binary-text.js';
import { setting, type Settings } from './settings.js';

const KEY = 'spark.sql.binaryOutputStyle';

/** The style that the user chose for bytes. Each printer has its own default. */
export function chosenBinaryStyle(settings: Settings): BinaryStyle | undefined {
  return settings.values.has(KEY) ? setting(settings, KEY) : undefined;
}
