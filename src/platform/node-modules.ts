/** Those of Node's modules that take milliseconds to load, and that small queries do not need. */
import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Streams from 'node:stream';
import type * as V8 from 'node:v8';
import type * as Vm from 'node:vm';
import type * as Threads from 'node:worker_threads';
import type * as Zlib from 'node:zlib';

const require = createRequire(import.meta.url);

export const hashes = () => require('node:crypto') as typeof Crypto;
export const streams = () => require('node:stream') as typeof Streams;
export const threads = () => require('node:worker_threads') as typeof Threads;
export const v8 = () => require('node:v8') as typeof V8;
export const vm = () => require('node:vm') as typeof Vm;
export const zlib = () => require('node:zlib') as typeof Zlib;
