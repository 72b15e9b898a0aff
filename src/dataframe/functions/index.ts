export * from './aggregate.js';
export * from './columns.js';
export * from './window.js';
