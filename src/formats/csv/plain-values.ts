import { declaredPattern, timeZoneOf } from '../../functions/records/datetimes.js';
import type { RecordContext } from '../../functions/records/options.js';
import { viewOf } from '../../types/byte-view.js';
import type { DataType } from '../../types/data-type.js';
import { type Zone, zoneOf } from '../../types/time-zone.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { dateAt, localTimestampAt, timestampAt } from '../../types/plain-datetimes.js';
import {
  decimalAt,
  doubleAt,
  eightDigitsAt,
  floatAt,
  integerAt,
  shortDoubleAt,
} from '../../types/plain-numbers.js';

/**
 * Reads a column's cells as the numbers that a vector holds, with NaN for each that is absent or
 * not in the usual spelling. `bounds` has the start and the end of each.
 */
export type PlainReader = (bytes: Uint8Array, bounds: Int32Array, values: Float64Array) => void;

const INTEGER_LIMITS = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31, bigint: Infinity };
const [TRUE, FALSE] = ['true', 'false'].map(encodeUtf8);

/** `undefined` where the type or the options leave every cell to the general parser. */
export function plainReaderOf(type: DataType, context: RecordContext): PlainReader | undefined {
  const { kind } = type;
  switch (kind) {
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return integers(INTEGER_LIMITS[kind]);
    case 'decimal':
      return decimals(type.scale, 10 ** type.precision);
    case 'double':
    case 'float': {
      const words = ['nanValue', 'positiveInf', 'negativeInf'].map((name) =>
        context.options.text(name),
      );
      return words.some((word) => /\d/.test(word ?? ''))
        ? undefined
        : kind === 'double'
          ? doubles
          : floats;
    }
    case 'boolean':
      return booleans;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      if (declaredPattern(kind, context) !== undefined) return undefined;
      if (kind === 'date') return dates;
      return timestamps(kind === 'timestamp' ? zoneOf(timeZoneOf(context)) : undefined);
    default:
      return undefined;
  }
}

// Each type has a loop of its own, so that V8 inlines its parser.

function integers(limit: number): PlainReader {
  return (bytes, bounds, values) => {
    const view = viewOf(bytes);
    for (let at = 0; at < bounds.length; at += 2) {
      const start = bounds[at];
      const end = bounds[at + 1];
      const isShort = end > start && end - start <= 8 && end >= 8;
      const short = isShort ? eightDigitsAt(view, end, end - start) : -1;
      const value = short >= 0 ? short : start < 0 ? NaN : integerAt(bytes, start, end);
      values[at >> 1] = value >= -limit && value < limit ? value : NaN;
    }
  };
}

function decimals(scale: number, limit: number): PlainReader {
  return (bytes, bounds, values) => {
    for (let at = 0; at < bounds.length; at += 2) {
      const value = bounds[at] < 0 ? NaN : decimalAt(bytes, bounds[at], bounds[at + 1], scale);
      values[at >> 1] = Math.abs(value) < limit ? value : NaN;
    }
  };
}

const doubles: PlainReader = (bytes, bounds, values) => {
  const view = viewOf(bytes);
  for (let at = 0; at < bounds.length; at += 2) {
    const start = bounds[at];
    const end = bounds[at + 1];
    const short = shortDoubleAt(bytes, view, start, end);
    values[at >> 1] = short >= 0 ? short : start === end ? NaN : doubleAt(bytes, start, end);
  }
};

const floats: PlainReader = (bytes, bounds, values) => {
  for (let at = 0; at < bounds.length; at += 2) {
    values[at >> 1] =
      bounds[at] === bounds[at + 1] ? NaN : floatAt(bytes, bounds[at], bounds[at + 1]);
  }
};

const dates: PlainReader = (bytes, bounds, values) => {
  for (let at = 0; at < bounds.length; at += 2)
    values[at >> 1] = dateAt(bytes, bounds[at], bounds[at + 1]);
};

function timestamps(zone: Zone | undefined): PlainReader {
  return (bytes, bounds, values) => {
    for (let at = 0; at < bounds.length; at += 2) {
      const start = bounds[at];
      const end = bounds[at + 1];
      if (start === end) values[at >> 1] = NaN;
      else
        values[at >> 1] = zone
          ? timestampAt(bytes, start, end, zone)
          : localTimestampAt(bytes, start, end);
    }
  };
}

const booleans: PlainReader = (bytes, bounds, values) => {
  for (let at = 0; at < bounds.length; at += 2) {
    const start = bounds[at];
    const word = bounds[at + 1] - start === TRUE.length ? TRUE : FALSE;
    let isWord = bounds[at + 1] - start === word.length;
    // The bit that is set makes a letter lower case.
    for (let offset = 0; isWord && offset < word.length; offset++) {
      isWord = (bytes[start + offset] | 0x20) === word[offset];
    }
    values[at >> 1] = isWord ? Number(word === TRUE) : NaN;
  }
};
