/** All of XML that is loaded on first use. */
export { inferXmlType } from './inference.js';
export { xmlReader } from './reading.js';
export { xmlWriter } from './writing.js';
export { compileXPath, nodeValues } from './xpath.js';
