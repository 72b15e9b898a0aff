import type { Encoding } from 'hyparquet';
import { Encodings, PageTypes } from 'hyparquet/src/constants.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../types/byte-view.js';
import type { Decompressor } from './decompress.js';

/** One page of a column chunk, decompressed, with both versions of the format made alike. */
export interface Page {
  readonly isDictionary: boolean;
  /** The number of slots, NULLs included. */
  readonly count: number;
  readonly encoding: Encoding;
  /** Run-length encoded, and empty for a column that has no levels. */
  readonly definitionLevels: Uint8Array;
  readonly repetitionLevels: Uint8Array;
  readonly values: Uint8Array;
}

/** The highest levels that a column's place in the schema allows. */
export interface Levels {
  readonly definition: number;
  readonly repetition: number;
}

/** The Thrift structure `PageHeader`, whose fields go by number. */
interface ThriftPageHeader {
  readonly field_1: number;
  readonly field_2: number;
  readonly field_3: number;
  readonly field_5: Readonly<Record<`field_${1 | 2 | 3}`, number>>;
  readonly field_7: Readonly<Record<`field_${1 | 2}`, number>>;
  readonly field_8: Readonly<Record<`field_${1 | 4 | 5 | 6}`, number> & { field_7?: boolean }>;
}

const NO_BYTES = new Uint8Array(0);

/** A page of values is decompressed only if `isWanted`, which is told its number of slots. */
export function* pagesOf(
  bytes: Uint8Array,
  slotCount: number,
  levels: Levels,
  decompress: Decompressor,
  isWanted: (count: number) => boolean,
): Generator<Page> {
  const inflate = (body: Uint8Array, size: number): Uint8Array => {
    const page = size === 0 ? NO_BYTES : decompress(body, size);
    if (page.length !== size) throw new Error('a page does not have the size that it declares');
    return page;
  };
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let remaining = slotCount; remaining > 0;) {
    if (reader.offset >= bytes.length) throw new Error('a column ends before its last row');
    const header = deserializeTCompactProtocol(reader) as unknown as ThriftPageHeader;
    const { field_1: pageType, field_2: size, field_3: storedSize } = header;
    if (!(storedSize >= 0)) throw new Error('a page has no size');
    const body = bytes.subarray(reader.offset, (reader.offset += storedSize));
    const kind = PageTypes[pageType];
    if (kind === 'DICTIONARY_PAGE') {
      yield dictionaryPage(header, inflate(body, size));
    } else if (kind !== 'INDEX_PAGE') {
      const count = (kind === 'DATA_PAGE' ? header.field_5 : header.field_8).field_1;
      remaining -= count;
      if (!isWanted(count)) continue;
      yield kind === 'DATA_PAGE'
        ? firstVersionPage(header, inflate(body, size), levels)
        : secondVersionPage(header, body, inflate);
    }
  }
}

function dictionaryPage(header: ThriftPageHeader, values: Uint8Array): Page {
  const count = header.field_7.field_1;
  return {
    isDictionary: true,
    count,
    encoding: 'PLAIN',
    definitionLevels: NO_BYTES,
    repetitionLevels: NO_BYTES,
    values,
  };
}

/** The levels are compressed with the values, and each kind has its length before it. */
function firstVersionPage(header: ThriftPageHeader, body: Uint8Array, levels: Levels): Page {
  const { field_1: count, field_2: encoding, field_3: levelEncoding } = header.field_5;
  if (levels.definition > 0 && Encodings[levelEncoding] !== 'RLE') {
    throw new Error('its levels have the obsolete BIT_PACKED encoding');
  }
  const endOfRun = (start: number): number => start + 4 + viewOf(body).getUint32(start, true);
  const start = levels.repetition > 0 ? endOfRun(0) : 0;
  const end = levels.definition > 0 ? endOfRun(start) : start;
  return {
    isDictionary: false,
    count,
    encoding: Encodings[encoding],
    definitionLevels: body.subarray(start + 4, end),
    repetitionLevels: body.subarray(4, start),
    values: body.subarray(end),
  };
}

/** The levels are never compressed, and their lengths are in the header. */
function secondVersionPage(
  { field_2: size, field_8: header }: ThriftPageHeader,
  body: Uint8Array,
  inflate: Decompressor,
): Page {
  const { field_1: count, field_4: encoding, field_7: isCompressed = true } = header;
  const { field_5: definitionBytes, field_6: repetitionBytes } = header;
  const end = repetitionBytes + definitionBytes;
  return {
    isDictionary: false,
    count,
    encoding: Encodings[encoding],
    definitionLevels: body.subarray(repetitionBytes, end),
    repetitionLevels: body.subarray(0, repetitionBytes),
    values: isCompressed ? inflate(body.subarray(end), size - end) : body.subarray(end),
  };
}
