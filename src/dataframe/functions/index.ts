export { arrow_udf, udaf, udf } from '../udf/functions.js';
export * from './columns.js';
export * from './generated/index.js';
export * from './special.js';
