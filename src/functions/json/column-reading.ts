/**
 * Reads ordinary JSON from its bytes straight into columns. A value that is not strict JSON of its
 * type is unusual: its row is then left half read, and the general parser gives the answer.
 */
import type { DataType, StructType } from '../../types/data-type.js';
import { dateAt, localTimestampAt, timestampAt } from '../../types/plain-datetimes.js';
import { decimalAt, doubleAt, integerAt, readLongAt } from '../../types/plain-numbers.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Value } from '../../types/value.js';
import { newInt32Array } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { concatenate } from '../../vector/concatenate.js';
import { take } from '../../vector/reshape.js';
import { TextBuilder } from '../../vector/text-builder.js';
import {
  bytesVector,
  listVector,
  numberVector,
  type NumberVector,
  structVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import { exactVectorOfWords, writeNarrow } from '../../vector/wide.js';
import { declaredPattern, timeZoneOf } from '../records/datetimes.js';
import type { Findings } from '../records/malformed.js';
import { stringAt } from '../string/vectors.js';
import { JsonKeys } from './keys.js';
import { converterFor, type JsonContext } from './reading.js';
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  closedAt,
  JsonScanner,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  UNUSUAL,
} from './scanner.js';
import { leniencyOf, parseJson } from './syntax.js';

const FIRST_CAPACITY = 64;
const INTEGER_LIMITS = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };

/** What one kind of column does with its `words`. */
interface Kind {
  /** Reads a value that is not `null`, and gives its end. */
  readonly read: (column: JsonColumn, scanner: JsonScanner, at: number, row: number) => number;
  readonly vector: (column: JsonColumn, scanner: JsonScanner, rows: Rows) => Vector;
}

interface Rows {
  readonly length: number;
  readonly validity: Validity;
}

/**
 * The values at one place in the records. A row that is never read is NULL. All kinds are this one
 * class, since V8 is slow to find the fields of objects of many classes.
 */
export class JsonColumn {
  validity = new Uint8Array(FIRST_CAPACITY);
  /** Two words for each row, which each kind of column uses in its own way. */
  words = new Int32Array(2 * FIRST_CAPACITY);

  constructor(
    readonly type: DataType,
    private readonly kind: Kind,
  ) {}

  /** Gives the end of the value. A key that comes twice is unusual. */
  read(scanner: JsonScanner, at: number, row: number): number {
    if (row >= this.validity.length) this.#grow(row + 1);
    if (this.validity[row] !== 0) return UNUSUAL;
    if (scanner.isNull(at)) return this.type.kind === 'variant' ? UNUSUAL : at + 4;
    this.validity[row] = 1;
    return this.kind.read(this, scanner, at, row);
  }

  /** The rows so far, all from one scanner. It then starts again from row zero. */
  finish(scanner: JsonScanner, length: number): Vector {
    if (length > this.validity.length) this.#grow(length);
    const own = this.validity.subarray(0, length);
    const validity = own.includes(0) ? own.slice() : null;
    const vector = this.kind.vector(this, scanner, { length, validity });
    this.validity.fill(0);
    this.words.fill(0);
    return vector;
  }

  #grow(count: number): void {
    const [validity, words] = [new Uint8Array(2 * count), new Int32Array(4 * count)];
    validity.set(this.validity);
    words.set(this.words);
    [this.validity, this.words] = [validity, words];
  }
}

export function jsonColumnOf(type: DataType, context: JsonContext): JsonColumn {
  return new JsonColumn(type, kindOf(type, context));
}

function kindOf(type: DataType, context: JsonContext): Kind {
  switch (type.kind) {
    case 'struct':
      return structKind(type, context);
    case 'array':
      return listKind(jsonColumnOf(type.element, context));
    case 'map':
      if (type.key.kind !== 'string') break;
      return listKind(jsonColumnOf(type.value, context), new JsonColumn(type.key, textKind(false)));
    case 'string':
      return textKind(context.keepsSpelling);
    case 'bigint':
      return LONG_KIND;
    case 'double':
      return DOUBLE_KIND;
  }
  const parse = integerParserOf(type, context);
  return parse ? integerKind(parse) : valueKind(type, context);
}

function structKind(type: StructType, context: JsonContext): Kind {
  const fields = type.fields.map((field) => jsonColumnOf(field.type, context));
  const byName = new Map(type.fields.map(({ name }, at) => [name, fields[at]]));
  const keys = new JsonKeys((name) => byName.get(name));
  return {
    read(_, scanner, start, row) {
      let at = scanner.firstItem(start, OPEN_OBJECT);
      while (at >= 0 && (at = keys.read(scanner, at)) !== UNUSUAL) {
        const field = keys.meaning;
        at = scanner.nextItem(
          field ? field.read(scanner, at, row) : scanner.value(at),
          CLOSE_OBJECT,
        );
      }
      return closedAt(at);
    },
    vector(_, scanner, { length, validity }) {
      const children = fields.map((field) => field.finish(scanner, length));
      return structVector(type, length, children, validity);
    },
  };
}

/** An array, or with `keys` a map. Its words are the range of a row's items. */
function listKind(items: JsonColumn, keys?: JsonColumn): Kind {
  let count = 0;
  return {
    read({ words }, scanner, start, row) {
      words[2 * row] = count;
      let at = scanner.firstItem(start, keys ? OPEN_OBJECT : OPEN_ARRAY);
      while (at >= 0) {
        const item = count++;
        if (keys) {
          at = scanner.bytes[at] === QUOTE ? keys.read(scanner, at, item) : UNUSUAL;
          if (at === UNUSUAL || (at = scanner.afterColon(at)) === UNUSUAL) break;
        }
        at = scanner.nextItem(items.read(scanner, at, item), keys ? CLOSE_OBJECT : CLOSE_ARRAY);
      }
      words[2 * row + 1] = count;
      return closedAt(at);
    },
    vector({ type, words }, scanner, { length, validity }) {
      const [starts, ends] = [newInt32Array(length), newInt32Array(length)];
      for (let row = 0; row < length; row++) {
        starts[row] = words[2 * row];
        ends[row] = words[2 * row + 1];
      }
      const children = (keys ? [keys, items] : [items]).map((part) => part.finish(scanner, count));
      count = 0;
      return listVector(type, { starts, ends }, children, validity);
    },
  };
}

/** Its words are the range of a row's bytes, whose end is inverted if they hold escapes. */
function textKind(keepsSpelling: boolean): Kind {
  let size = 0;
  return {
    read({ words }, scanner, at, row) {
      const quotes = +(scanner.bytes[at] === QUOTE);
      const end = quotes ? scanner.string(at) : keepsSpelling ? scanner.value(at) : UNUSUAL;
      if (end === UNUSUAL) return end;
      words[2 * row] = at + quotes;
      words[2 * row + 1] = quotes && scanner.hasEscapes ? ~(end - 1) : end - quotes;
      size += end - at - 2 * quotes;
      return end;
    },
    vector({ type, words }, scanner, { length, validity }) {
      const [out, offsets] = [new TextBuilder(size), newInt32Array(length + 1)];
      for (let row = 0; row < length; row++) {
        const end = words[2 * row + 1];
        if (end < 0) scanner.unescape(out, words[2 * row], ~end);
        else out.range(scanner.view, words[2 * row], end);
        offsets[row + 1] = out.length;
      }
      size = 0;
      return bytesVector(type, out.finish(), offsets, validity);
    },
  };
}

const LONG_KIND: Kind = {
  read({ words }, scanner, at, row) {
    const end = scanner.number(at);
    if (end === UNUSUAL || !scanner.isInteger) return UNUSUAL;
    const value = integerAt(scanner.bytes, at, end);
    if (Number.isNaN(value))
      return readLongAt(scanner.bytes, at, end, words, 2 * row) ? end : UNUSUAL;
    writeNarrow(words, 2, row, value);
    return end;
  },
  vector: ({ type, words }, _, { length, validity }) =>
    exactVectorOfWords(type, words.subarray(0, 2 * length), 2, validity),
};

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

const DOUBLE_KIND: Kind = {
  read({ words }, scanner, at, row) {
    const end = scanner.number(at);
    if (end === UNUSUAL) return end;
    const plain = doubleAt(scanner.bytes, at, end);
    const value = Number.isNaN(plain) ? Number(stringAt(scanner.view, at, end)) : plain;
    // An integer has no negative zero.
    double[0] = scanner.isInteger ? value + 0 : value;
    words[2 * row] = doubleWords[0];
    words[2 * row + 1] = doubleWords[1];
    return end;
  },
  vector: ({ type, words }, _, { length, validity }) =>
    numberVector(type, new Float64Array(words.buffer, 0, length).slice(), validity),
};

/** Gives the safe integer that stands for a token, or NaN. */
type IntegerParser = (bytes: Uint8Array, start: number, end: number) => number;

function integerParserOf(type: DataType, context: JsonContext): IntegerParser | undefined {
  const within = (limit: number, value: number) => (value >= -limit && value < limit ? value : NaN);
  const quoted =
    (parse: IntegerParser): IntegerParser =>
    (bytes, start, end) =>
      bytes[start] === QUOTE ? parse(bytes, start + 1, end - 1) : NaN;
  switch (type.kind) {
    case 'boolean':
      return (bytes, start) => (bytes[start] === 0x74 ? 1 : bytes[start] === 0x66 ? 0 : NaN);
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const limit = INTEGER_LIMITS[type.kind];
      return (bytes, start, end) => within(limit, integerAt(bytes, start, end));
    }
    case 'decimal': {
      const limit = 10 ** type.precision;
      return (bytes, start, end) => {
        const value = decimalAt(bytes, start, end, type.scale);
        return Math.abs(value) < limit ? value : NaN;
      };
    }
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      if (declaredPattern(type.kind, context) !== undefined) return undefined;
      if (type.kind !== 'timestamp')
        return quoted(type.kind === 'date' ? dateAt : localTimestampAt);
      const zone = zoneOf(timeZoneOf(context));
      return quoted((bytes, start, end) => timestampAt(bytes, start, end, zone));
    }
    default:
      return undefined;
  }
}

/** The types whose values are integers inside the engine. */
function integerKind(parse: IntegerParser): Kind {
  return {
    read({ words }, scanner, at, row) {
      const end = scanner.value(at);
      const value = end === UNUSUAL ? NaN : parse(scanner.bytes, at, end);
      if (Number.isNaN(value)) return UNUSUAL;
      writeNarrow(words, 2, row, value);
      return end;
    },
    vector(column, scanner, rows) {
      const vector = LONG_KIND.vector(column, scanner, rows);
      if (column.type.kind !== 'boolean') return vector;
      const values = new Uint8Array((vector as NumberVector).values);
      return numberVector(column.type, values, rows.validity);
    },
  };
}

/** Any other type: only the token is found here, and the general parser reads it. */
function valueKind(type: DataType, context: JsonContext): Kind {
  const convert = converterFor(type, context);
  const leniency = leniencyOf(context.options);
  const values = new Map<number, Value>();
  return {
    read(_, scanner, at, row) {
      const end = scanner.value(at);
      const json = end === UNUSUAL ? '' : parseJson(stringAt(scanner.view, at, end), leniency);
      const findings: Findings = {};
      const value = typeof json === 'string' ? undefined : convert(json, findings);
      if (value === undefined || findings.problem !== undefined) return UNUSUAL;
      values.set(row, value);
      return end;
    },
    vector(_, __, { length }) {
      const all = Array.from({ length }, (_, row) => values.get(row) ?? null);
      values.clear();
      return vectorOf(type, all);
    },
  };
}

/**
 * Puts the rows that the general parser made among those that were read here. `order` has the row of
 * each: one of `usual`, or counting down from -1, one of `others`.
 */
export function interleaveRows(
  usual: Vector,
  others: readonly Value[],
  order: readonly number[],
): Vector {
  if (others.length === 0 && order.length === usual.length) return usual;
  const all = concatenate(usual.type, [usual, vectorOf(usual.type, others)]);
  return take(
    all,
    Int32Array.from(order, (row) => (row >= 0 ? row : usual.length + ~row)),
  );
}
