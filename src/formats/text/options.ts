import { parseModeOf } from '../../functions/records/malformed.js';
import { invalidOption, refuseOtherLocales } from '../../functions/records/options.js';
import type { ReadContext } from '../format.js';
import { lineSeparatorOf } from './lines.js';

/** Refuses what is invalid or not built among the options that CSV and JSON share. */
export function checkTextOptions(context: ReadContext): void {
  const { options } = context;
  parseModeOf(context);
  lineSeparatorOf(options);
  // Any sample may be drawn, and the whole is the best one.
  const ratio = options.text('samplingRatio') ?? '1';
  if (!(Number(ratio) > 0)) throw invalidOption('samplingRatio', ratio, 'a number above zero');
  options.refuse({ singleVariantColumn: [] });
  refuseOtherLocales(context);
}
