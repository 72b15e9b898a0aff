/** Standard input, which holds either the SQL or a table. */
import { buffer } from 'node:stream/consumers';
import { SparkError } from '../errors/spark-error.js';

/** How the files of each binary format begin. */
const SIGNATURES = [
  ['PAR1', 'parquet'],
  ['ARROW1', 'arrow'],
  ['\xff\xff\xff\xff', 'arrow'],
  ['PK\x03\x04', 'xlsx'],
  ['Obj\x01', 'avro'],
];

let holdsScript = false;
let data: Promise<Buffer<ArrayBuffer>> | undefined;

export function isPipe(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

export function takeInputAsScript(): Promise<Uint8Array> {
  holdsScript = true;
  return buffer(process.stdin);
}

/** Read at its first use, and then held in memory. */
export async function pipedData(): Promise<Buffer<ArrayBuffer>> {
  if (holdsScript || process.stdin.isTTY) {
    const message =
      "No data is piped in. Pipe it, and give the SQL after -c: cat a.csv | kindling -c 'FROM stdin'.";
    throw new SparkError('PATH_NOT_FOUND', message);
  }
  const bytes = await (data ??= buffer(process.stdin));
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  throw new SparkError('INVALID_ARGUMENT', 'The piped data is compressed. Pipe it through gunzip.');
}

/** A pipe has no name to tell its format. Text is JSON if it starts with an object, or a list of them. */
export function extensionOfContents(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 1024);
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  if (start.startsWith('ORC') && start.includes('\0')) return 'orc';
  return /^(\xef\xbb\xbf)?\s*(\[\s*)?\{/.test(start) ? 'json' : 'csv';
}
