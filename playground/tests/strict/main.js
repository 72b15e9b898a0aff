/* global Worker */
import * as kindling from 'kindling-sql';
import * as testing from 'kindling-sql/testing';

/** What the policy refuses to the page's own scripts. The driver's scripts are exempt. */
const refusals = [
  () => new Function(''),
  () => new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)),
].map((attempt) => {
  try {
    return attempt() && 'allowed';
  } catch (error) {
    return error.name;
  }
});

const spark = kindling.SparkSession.builder().config('kindling.codegen', 'always').create();
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
const fromWorker = new Promise((resolve, reject) => {
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(message));
});

globalThis.fixture = { ...kindling, ...testing, refusals, spark, fromWorker };
