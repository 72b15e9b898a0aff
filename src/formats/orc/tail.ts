/** The end of an ORC file: a footer, a postscript that says how to read it, and that one's length. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import { reading } from '../read-failure.js';
import type { Files } from '../../storage/files.js';
import { type Decompressor, loadDecompressor } from './compression.js';
import { Message } from './protobuf.js';
import { type Column, columnTree } from './schema.js';

export interface Tail {
  readonly root: Column;
  readonly stripes: readonly StripeLocation[];
  readonly rowCount: number;
  /** Whether days before 1582 are counted in the Gregorian calendar. */
  readonly isProleptic: boolean;
  readonly decompress: Decompressor;
}

/** A stripe is its streams, end to end, and then its own footer. */
export interface StripeLocation {
  readonly start: number;
  readonly footerStart: number;
  readonly end: number;
  readonly rowCount: number;
}

const POSTSCRIPT = { footerLength: 1, compression: 2, chunkSize: 3, version: 4, magic: 8000 };
const FOOTER = { stripes: 3, types: 4, rowCount: 6, encryption: 10, calendar: 11 };
const STRIPE = { offset: 1, indexLength: 2, dataLength: 3, footerLength: 4, rowCount: 5 };
const PROLEPTIC_GREGORIAN = 2;
const DEFAULT_CHUNK_SIZE = 256 * 1024;
const FIRST_FETCH_BYTES = 16 * 1024;

/** Keyed by the listing's own object, so a tail lasts as long as the table that saw it. */
const tails = new WeakMap<DataFile, Tail>();

export async function tailOf(file: DataFile, files: Files): Promise<Tail> {
  const tail = tails.get(file) ?? (await reading(file.path, () => readTail(file, files)));
  tails.set(file, tail);
  return tail;
}

async function readTail(file: DataFile, files: Files): Promise<Tail> {
  const fetchedFrom = Math.max(0, file.size - FIRST_FETCH_BYTES);
  const fetched = await files.readRange(file, fetchedFrom, file.size);
  const postscriptLength = (fetched.at(-1) ?? 0) + 1;
  const postscript = postscriptOf(fetched.subarray(-postscriptLength, -1));
  const end = file.size - postscriptLength;
  const start = end - (postscript?.number(POSTSCRIPT.footerLength) ?? 0);
  if (!postscript || start < 0) {
    const reason = file.size === 0 ? 'is empty' : 'is not ORC, or is cut short';
    const message = `Cannot read ${shownPath(file.path)}: it ${reason}.`;
    throw new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message);
  }
  if (postscript.numbers(POSTSCRIPT.version)[0] > 0)
    throw notImplemented('ORC versions after 0.12');

  const decompress = await loadDecompressor(
    postscript.number(POSTSCRIPT.compression),
    postscript.number(POSTSCRIPT.chunkSize, DEFAULT_CHUNK_SIZE),
  );
  const stored =
    start >= fetchedFrom
      ? fetched.subarray(start - fetchedFrom, end - fetchedFrom)
      : await files.readRange(file, start, end);
  return { ...parseFooter(new Message(decompress(stored)), start), decompress };
}

function postscriptOf(bytes: Uint8Array): Message | undefined {
  try {
    const postscript = new Message(bytes);
    return postscript.text(POSTSCRIPT.magic) === 'ORC' ? postscript : undefined;
  } catch {
    return undefined;
  }
}

function parseFooter(footer: Message, footerStart: number): Omit<Tail, 'decompress'> {
  if (footer.messages(FOOTER.encryption).length > 0) throw notImplemented('encrypted ORC columns');
  const stripes = footer.messages(FOOTER.stripes).map(locationOf);
  const rowCount = footer.number(FOOTER.rowCount);
  const stripeRows = stripes.reduce((sum, stripe) => sum + stripe.rowCount, 0);
  if (stripeRows !== rowCount || stripes.some(({ end }) => end > footerStart)) {
    throw new Error('its stripes are not as its footer says');
  }
  const isProleptic = footer.number(FOOTER.calendar) === PROLEPTIC_GREGORIAN;
  return { root: columnTree(footer.messages(FOOTER.types)), stripes, rowCount, isProleptic };
}

function locationOf(stripe: Message): StripeLocation {
  const start = stripe.number(STRIPE.offset);
  const footerStart = start + stripe.number(STRIPE.indexLength) + stripe.number(STRIPE.dataLength);
  const end = footerStart + stripe.number(STRIPE.footerLength);
  return { start, footerStart, end, rowCount: stripe.number(STRIPE.rowCount) };
}
