/** The end of an ORC file: a footer, a postscript that says how to read it, and that one's length. */
import { isFieldSet } from '@bufbuild/protobuf';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { reading } from '../read-failure.js';
import type { Files } from '../../storage/files.js';
import { type StreamDecompressor, loadStreamDecompressor } from './compression.js';
import {
  CalendarKind,
  type Footer,
  FooterSchema,
  type PostScript,
  PostScriptSchema,
  type StripeInformation,
} from './generated/orc_proto_pb.js';
import { hasNewerValue, parseMetadata } from './metadata.js';
import { columnTree, type Fields, topLevel } from './schema.js';

export interface Tail {
  readonly columns: Fields;
  readonly stripes: readonly StripeLocation[];
  readonly rowCount: number;
  /** Whether days before 1582 are counted in the Gregorian calendar, if the file says. */
  readonly isProleptic: boolean | undefined;
  readonly decompress: StreamDecompressor;
}

/** A stripe is its streams, end to end, and then its own footer. */
export interface StripeLocation {
  readonly start: number;
  readonly footerStart: number;
  readonly end: number;
  readonly rowCount: number;
}

const MAGIC = 'ORC';
const DEFAULT_CHUNK_SIZE = 256 * 1024;
const FIRST_FETCH_BYTES = 16 * 1024;

/** Hive leaves files with no bytes, and files with no columns. Spark passes over both. */
const NO_TABLE: Tail = {
  columns: { children: [], names: [] },
  stripes: [],
  rowCount: 0,
  isProleptic: undefined,
  decompress: (stream) => stream,
};

/** Keyed by the listing's own object, so a tail lasts as long as the table that saw it. */
const tails = new WeakMap<DataFile, Tail>();

export async function tailOf(file: DataFile, files: Files): Promise<Tail> {
  if (file.size === 0) return NO_TABLE;
  const tail = tails.get(file) ?? (await reading(file.path, () => readTail(file, files)));
  tails.set(file, tail);
  return tail.columns.names.length > 0 ? tail : NO_TABLE;
}

async function readTail(file: DataFile, files: Files): Promise<Tail> {
  const fetchedFrom = Math.max(0, file.size - FIRST_FETCH_BYTES);
  const fetched = await files.readRange(file, fetchedFrom, file.size);
  const postscriptLength = (fetched.at(-1) ?? 0) + 1;
  const postscript = parseMetadata(PostScriptSchema, fetched.subarray(-postscriptLength, -1));
  const end = file.size - postscriptLength;
  const start = end - Number(postscript?.footerLength ?? 0);
  if (!postscript || start < 0 || start === end || !(await hasMagic(postscript, file, files))) {
    throw unreadableFooter(file);
  }
  if (postscript.version[0] > 0) throw notImplemented('ORC versions after 0.12');
  if (hasNewerValue(postscript, PostScriptSchema.field.compression)) {
    throw new Error('it names no known compression');
  }

  const chunkSize = Number(postscript.compressionBlockSize) || DEFAULT_CHUNK_SIZE;
  const decompress = await loadStreamDecompressor(postscript.compression, chunkSize);
  const stored =
    start >= fetchedFrom
      ? fetched.subarray(start - fetchedFrom, end - fetchedFrom)
      : await files.readRange(file, start, end);
  const footer = parseMetadata(FooterSchema, decompress(stored));
  if (!footer) throw unreadableFooter(file);
  return { ...contentsOf(footer, start), decompress };
}

/** Hive 0.11 wrote the magic only at the start of the file. */
async function hasMagic({ magic }: PostScript, file: DataFile, files: Files): Promise<boolean> {
  return (magic || decodeUtf8(await files.readRange(file, 0, MAGIC.length))) === MAGIC;
}

function contentsOf(footer: Footer, footerStart: number): Omit<Tail, 'decompress'> {
  if (footer.encryption) throw notImplemented('encrypted ORC columns');
  const stripes = footer.stripes.map(locationOf);
  const rowCount = Number(footer.numberOfRows);
  const stripeRows = stripes.reduce((sum, stripe) => sum + stripe.rowCount, 0);
  if (stripeRows !== rowCount || stripes.some(({ end }) => end > footerStart)) {
    throw new Error('its stripes are not as its footer says');
  }
  const isProleptic = isFieldSet(footer, FooterSchema.field.calendar)
    ? footer.calendar === CalendarKind.PROLEPTIC_GREGORIAN
    : undefined;
  return { columns: topLevel(columnTree(footer.types)), stripes, rowCount, isProleptic };
}

function locationOf(stripe: StripeInformation): StripeLocation {
  const start = Number(stripe.offset);
  const footerStart = start + Number(stripe.indexLength + stripe.dataLength);
  const end = footerStart + Number(stripe.footerLength);
  return { start, footerStart, end, rowCount: Number(stripe.numberOfRows) };
}

function unreadableFooter({ path }: DataFile): SparkError {
  const message = `Cannot read ${shownPath(path)}: it is not ORC, or is cut short.`;
  return new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message);
}
