import type { DataFile } from '../../syntax/table.js';
import type { Exact } from '../../types/exact.js';
import { ByteReader } from '../../codecs/byte-reader.js';
import type { Files } from '../../storage/files.js';
import { Message } from './protobuf.js';
import { integerRuns, type Next } from './run-length.js';
import type { Column } from './schema.js';
import type { StripeLocation, Tail } from './tail.js';

const STREAM_KINDS = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 };
const STRIPE_FOOTER = { streams: 1, encodings: 2, writerZone: 3 };
const STREAM = { kind: 1, column: 2, length: 3 };
/** The kinds are direct and dictionary, with the first run-length encoding and then the second. */
const ENCODING = { kind: 1, dictionarySize: 2 };

export type StreamKind = keyof typeof STREAM_KINDS;

export async function openStripe(
  file: DataFile,
  files: Files,
  tail: Tail,
  location: StripeLocation,
): Promise<Stripe> {
  const fetch = async (start: number, end: number) =>
    tail.decompress(await files.readRange(file, start, end));
  const footer = new Message(await fetch(location.footerStart, location.end));
  return new Stripe(footer, location, tail.isProleptic, fetch);
}

/** Some rows of a file, as a few streams for each column. A stream is fetched when it is asked for. */
export class Stripe {
  readonly writerZone: string | undefined;
  readonly #encodings: readonly Message[];
  readonly #ranges = new Map<string, readonly [start: number, end: number]>();

  constructor(
    footer: Message,
    { start, footerStart }: StripeLocation,
    readonly isProleptic: boolean,
    private readonly fetch: (start: number, end: number) => Promise<Uint8Array>,
  ) {
    this.writerZone = footer.text(STRIPE_FOOTER.writerZone);
    this.#encodings = footer.messages(STRIPE_FOOTER.encodings);
    let at = start;
    for (const stream of footer.messages(STRIPE_FOOTER.streams)) {
      const key = `${stream.number(STREAM.column)} ${stream.number(STREAM.kind)}`;
      this.#ranges.set(key, [at, (at += stream.number(STREAM.length))]);
    }
    if (at !== footerStart) throw new Error("a stripe's streams do not fill it");
  }

  /** Writers leave out a stream that would be empty. */
  async stream({ id }: Column, kind: StreamKind): Promise<ByteReader> {
    const [start, end] = this.#ranges.get(`${id} ${STREAM_KINDS[kind]}`) ?? [0, 0];
    return new ByteReader(start === end ? new Uint8Array() : await this.fetch(start, end));
  }

  async integers(column: Column, kind: StreamKind, isSigned: boolean): Promise<Next<Exact>> {
    const version = this.#encodingOf(column).number(ENCODING.kind) < 2 ? 1 : 2;
    return integerRuns(await this.stream(column, kind), isSigned, version);
  }

  /** A stream of lengths or positions. */
  async counts(column: Column, kind: StreamKind): Promise<Next<number>> {
    const next = await this.integers(column, kind, false);
    return () => {
      const count = next();
      if (typeof count === 'number' && count >= 0 && count < 2 ** 31) return count;
      throw new Error('a length is out of range');
    };
  }

  /** `undefined` for a column whose strings are stored one for each row. */
  dictionarySize(column: Column): number | undefined {
    const encoding = this.#encodingOf(column);
    return encoding.number(ENCODING.kind) % 2
      ? encoding.number(ENCODING.dictionarySize)
      : undefined;
  }

  #encodingOf({ id }: Column): Message {
    const encoding = this.#encodings.at(id);
    if (encoding && encoding.number(ENCODING.kind) < 4) return encoding;
    throw new Error('a column has no known encoding');
  }
}
