/** `jsonWriter` for whole columns. It walks their children, and writes bytes. */
import { viewOf } from '../../types/byte-view.js';
import { type DataType, DOUBLE, isIntegral, type StructType } from '../../types/data-type.js';
import { quoteJson } from '../../types/json-string.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { readerOf } from '../../vector/access.js';
import { withOwnItems } from '../../vector/list.js';
import { flatten } from '../../vector/reshape.js';
import { eachText, type RowWriter, type TextBody } from '../../vector/text-builder.js';
import type {
  FlatVector,
  ListVector,
  NumberVector,
  StructVector,
  Vector,
} from '../../vector/vector.js';
import { cellWriter } from '../records/cell-writer.js';
import { declaredPattern } from '../records/datetimes.js';
import type { RecordContext } from '../records/options.js';
import { characterWidth } from '../string/characters.js';
import { stringAt } from '../string/vectors.js';
import { jsonWriter, skipsNullFields } from './writing.js';

const [QUOTE, COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] =
  encodeUtf8('",:[]{}');
const BACKSLASH = 0x5c;
const IS_PLAIN_ASCII = new Uint8Array(256).map(
  (_, byte) => +(byte >= 0x20 && byte < 0x80 && byte !== QUOTE && byte !== BACKSLASH),
);

type ColumnWriter = (vector: FlatVector) => RowWriter;

/** For rows that are not NULL. */
export function jsonColumnWriter(type: DataType, context: RecordContext): ColumnWriter {
  const { options } = context;
  const isPlain = !options.flag('pretty') && !options.flag('writeNonAsciiCharacterAsCodePoint');
  return (isPlain && plainWriter(type, context)) || valueWriter(type, context);
}

function valueWriter(type: DataType, context: RecordContext): ColumnWriter {
  const print = jsonWriter(type, context);
  return (vector) => {
    const read = readerOf(vector);
    return (out, row) => out.text(print(read(row)));
  };
}

function plainWriter(type: DataType, context: RecordContext): ColumnWriter | undefined {
  switch (type.kind) {
    case 'struct':
      return structWriter(type, context);
    case 'array':
      return listWriter(OPEN_ARRAY, CLOSE_ARRAY, [itemWriter(type.element, context)]);
    case 'map': {
      if (type.key.kind !== 'string') return undefined;
      const parts = [type.key, type.value].map((part) => itemWriter(part, context));
      return listWriter(OPEN_OBJECT, CLOSE_OBJECT, parts);
    }
    case 'string':
      return (vector) => eachText(vector, writeString);
    case 'double':
      return doubleWriter(context);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return declaredPattern(type.kind, context) === undefined
        ? quoting(cellWriter(type, context))
        : undefined;
    default:
      return isIntegral(type) || type.kind === 'decimal' ? cellWriter(type, context) : undefined;
  }
}

function itemWriter(type: DataType, context: RecordContext): (vector: Vector) => RowWriter {
  const open = jsonColumnWriter(type, context);
  return (vector) => {
    const flat = flatten(vector);
    const [write, { validity }] = [open(flat), flat];
    if (!validity) return write;
    return (out, row) => (validity[row] === 0 ? out.text('null') : write(out, row));
  };
}

function structWriter({ fields }: StructType, context: RecordContext): ColumnWriter {
  const names = fields.map(({ name }) => viewOf(encodeUtf8(`,${quoteJson(name)}:`)));
  const sizes = names.map(({ byteLength }) => byteLength);
  const openers = fields.map(({ type }) => itemWriter(type, context));
  const skipsNulls = skipsNullFields(context);
  return (vector) => {
    const children = (vector as StructVector).children.map(flatten);
    const writers = children.map((child, at) => openers[at](child));
    const masks = children.map(({ validity }) => (skipsNulls ? validity : null));
    return (out, row) => {
      const start = out.length;
      for (let at = 0; at < writers.length; at++) {
        const mask = masks[at];
        if (mask !== null && mask[row] === 0) continue;
        out.range(names[at], 0, sizes[at]);
        writers[at](out, row);
      }
      // The brace takes the place of the first comma.
      if (out.length > start) out.bytes[start] = OPEN_OBJECT;
      else out.byte(OPEN_OBJECT);
      out.byte(CLOSE_OBJECT);
    };
  };
}

function listWriter(
  open: number,
  close: number,
  parts: readonly ((vector: Vector) => RowWriter)[],
): ColumnWriter {
  return (vector) => {
    const { starts, ends, children } = withOwnItems(vector as ListVector);
    const writers = children.map((child, at) => parts[at](child));
    return (out, row) => {
      out.byte(open);
      for (let item = starts[row]; item < ends[row]; item++) {
        if (item > starts[row]) out.byte(COMMA);
        writers[0](out, item);
        if (writers.length === 1) continue;
        out.byte(COLON);
        writers[1](out, item);
      }
      out.byte(close);
    };
  };
}

function quoting(open: ColumnWriter): ColumnWriter {
  return (vector) => {
    const write = open(vector);
    return (out, row) => {
      out.byte(QUOTE);
      write(out, row);
      out.byte(QUOTE);
    };
  };
}

function doubleWriter(context: RecordContext): ColumnWriter {
  const open = cellWriter(DOUBLE, context);
  return (vector) => {
    const { values } = vector as NumberVector;
    const [bare, quoted] = [open(vector), quoting(open)(vector)];
    return (out, row) => (Number.isFinite(values[row]) ? bare : quoted)(out, row);
  };
}

const writeString: TextBody = (out, view, start, end) => {
  out.reserve(end - start + 2);
  const { bytes } = out;
  let to = out.length;
  bytes[to++] = QUOTE;
  let at = start;
  for (; at < end && IS_PLAIN_ASCII[view.getUint8(at)] === 1; at++) bytes[to++] = view.getUint8(at);
  while (at < end) {
    const byte = view.getUint8(at);
    const width = byte < 0x80 ? 1 : characterWidth(view, at, end);
    const isPlain = byte < 0x80 ? IS_PLAIN_ASCII[byte] === 1 : width > 1;
    if (!isPlain) return out.text(quoteJson(stringAt(view, start, end)));
    for (const next = at + width; at < next; at++) bytes[to++] = view.getUint8(at);
  }
  bytes[to++] = QUOTE;
  out.length = to;
};
