/** For the libraries that take no other bytes. */
export { Buffer } from 'node:buffer';
