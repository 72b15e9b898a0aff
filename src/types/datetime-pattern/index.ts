/** Java's datetime patterns, such as `yyyy-MM-dd HH:mm`, as Spark restricts them. */
export type { ParserPolicy, PatternOptions, TemporalKind } from './element.js';
export { patternFormatter } from './format.js';
export { patternParser } from './parse.js';
