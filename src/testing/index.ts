/** `kindling-sql/testing`: assertions that work under any test runner. */
export { assertDataFrameEqual, type DataFrameComparison } from './data-frames.js';
export { type DataFrameMatchers, matchers } from './matchers.js';
export { assertSchemaEqual, type SchemaComparison } from './schemas.js';
