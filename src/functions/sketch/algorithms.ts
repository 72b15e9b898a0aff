/** All of the sketches that is loaded on first use. */
export * from './frequent.js';
export * from './hash.js';
export * from './hll-format.js';
export * from './hll.js';
export * from './kll.js';
export * from './theta.js';
