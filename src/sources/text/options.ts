import type { ReadContext } from '../format.js';
import { refuseSettings } from '../options.js';
import { parseModeOf } from './collector.js';
import { declaredEncoding } from './encodings.js';

/** Refuses what is invalid or not built among the options that CSV and JSON share. */
export function checkTextOptions(context: ReadContext): void {
  parseModeOf(context);
  declaredEncoding(context.options);
  context.options.refuse({
    dateFormat: ['yyyy-MM-dd'],
    timestampFormat: [],
    timestampNTZFormat: [],
    timeFormat: [],
    enableDateTimeParsingFallback: [],
    locale: ['en-US', 'en', 'US'],
    samplingRatio: ['1', '1.0'],
    singleVariantColumn: [],
  });
  refuseSettings(context.settings, { 'spark.sql.legacy.timeParserPolicy': 'corrected' });
}
