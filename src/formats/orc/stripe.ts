import type { DataFile } from '../../syntax/snapshot.js';
import type { Exact } from '../../types/exact.js';
import { ByteReader } from '../../codecs/byte-reader.js';
import type { Files } from '../../storage/files.js';
import {
  type ColumnEncoding,
  ColumnEncoding_Kind as Encoding,
  ColumnEncodingSchema,
  Stream_Kind,
  type StripeFooter,
  StripeFooterSchema,
  StreamSchema,
} from './generated/orc_proto_pb.js';
import { hasNewerValue, parseMetadata } from './metadata.js';
import type { OrcOptions } from './options.js';
import { integerRuns, type Next } from './run-length.js';
import type { OrcColumn } from './schema.js';
import type { StripeLocation, Tail } from './tail.js';

const STREAM_KINDS = {
  present: Stream_Kind.PRESENT,
  data: Stream_Kind.DATA,
  length: Stream_Kind.LENGTH,
  dictionary: Stream_Kind.DICTIONARY_DATA,
  secondary: Stream_Kind.SECONDARY,
};

export type StreamKind = keyof typeof STREAM_KINDS;

export async function openStripe(
  file: DataFile,
  files: Files,
  tail: Tail,
  location: StripeLocation,
  { isProlepticByDefault }: OrcOptions,
): Promise<Stripe> {
  const fetch = async (start: number, end: number) =>
    tail.decompress(await files.readRange(file, start, end));
  const footer = parseMetadata(StripeFooterSchema, await fetch(location.footerStart, location.end));
  if (!footer) throw new Error("a stripe's footer is damaged");
  return new Stripe(footer, location, tail.isProleptic ?? isProlepticByDefault, fetch);
}

/** Some rows of a file, as a few streams for each column. A stream is fetched when it is asked for. */
export class Stripe {
  /** Empty in old files. */
  readonly writerZone: string;
  readonly #encodings: readonly ColumnEncoding[];
  readonly #ranges = new Map<string, readonly [start: number, end: number]>();

  constructor(
    footer: StripeFooter,
    { start, footerStart }: StripeLocation,
    readonly isProleptic: boolean,
    private readonly fetch: (start: number, end: number) => Promise<Uint8Array>,
  ) {
    this.writerZone = footer.writerTimezone;
    this.#encodings = footer.columns;
    let at = start;
    for (const stream of footer.streams) {
      const range = [at, (at += Number(stream.length))] as const;
      if (hasNewerValue(stream, StreamSchema.field.kind)) continue;
      this.#ranges.set(`${stream.column} ${stream.kind}`, range);
    }
    if (at !== footerStart) throw new Error("a stripe's streams do not fill it");
  }

  /** Writers leave out a stream that would be empty. */
  async stream({ id }: OrcColumn, kind: StreamKind): Promise<ByteReader> {
    const [start, end] = this.#ranges.get(`${id} ${STREAM_KINDS[kind]}`) ?? [0, 0];
    return new ByteReader(start === end ? new Uint8Array() : await this.fetch(start, end));
  }

  async integers(column: OrcColumn, kind: StreamKind, isSigned: boolean): Promise<Next<Exact>> {
    const encoding = this.#encodingOf(column).kind;
    const version = encoding === Encoding.DIRECT || encoding === Encoding.DICTIONARY ? 1 : 2;
    return integerRuns(await this.stream(column, kind), isSigned, version);
  }

  /** A stream of lengths or positions. */
  async counts(column: OrcColumn, kind: StreamKind): Promise<Next<number>> {
    const next = await this.integers(column, kind, false);
    return () => {
      const count = next();
      if (typeof count === 'number' && count >= 0 && count < 2 ** 31) return count;
      throw new Error('a length is out of range');
    };
  }

  /** `undefined` for a column whose strings are stored one for each row. */
  dictionarySize(column: OrcColumn): number | undefined {
    const { kind, dictionarySize } = this.#encodingOf(column);
    const hasDictionary = kind === Encoding.DICTIONARY || kind === Encoding.DICTIONARY_V2;
    return hasDictionary ? dictionarySize : undefined;
  }

  #encodingOf({ id }: OrcColumn): ColumnEncoding {
    const encoding = this.#encodings.at(id);
    if (encoding && !hasNewerValue(encoding, ColumnEncodingSchema.field.kind)) return encoding;
    throw new Error('a column has no known encoding');
  }
}
