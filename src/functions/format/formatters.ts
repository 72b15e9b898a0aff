/** What the formatting functions load on first use. */
export { parseDecimalPattern, writeDecimal } from './decimal-pattern.js';
export { numberReader, parseTemplate, writeNumber } from './number-template.js';
export { compileFormat } from './printf.js';
