// Written by `npm run functions` from the declarations. Do not edit.
export * from './aggregate.js';
export * from './cast.js';
export * from './collection.js';
export * from './conditional.js';
export * from './csv.js';
export * from './datetime.js';
export * from './format.js';
export * from './generator.js';
export * from './json.js';
export * from './math.js';
export * from './misc.js';
export * from './operators.js';
export * from './regexp.js';
export * from './string.js';
export * from './variant.js';
export * from './window.js';
export * from './xml.js';
