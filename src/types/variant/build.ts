import { SparkError } from '../../errors/spark-error.js';
import { type DataType, typeSql } from '../data-type.js';
import { fitsPrecision } from '../decimal.js';
import type { Exact } from '../exact.js';
import { encodeUtf8 } from '../utf8.js';
import type { MapValue, Value, VariantValue } from '../value.js';
import {
  BASIC,
  type Content,
  LONGEST_SHORT_STRING,
  NULL_CONTENT,
  PRIMITIVE,
  scalarContent,
  VARIANT_VERSION,
} from './layout.js';
import { openVariant } from './read.js';

const MOST_BYTES = 128 * 2 ** 20;

/** Encodes a tree of any kind, which `open` shows one level at a time. */
export function buildVariant<Node>(root: Node, open: (node: Node) => Content<Node>): VariantValue {
  const builder = new VariantBuilder(open);
  builder.add(root);
  return builder.finish();
}

/** Structs, and maps with string keys, become objects. NULL becomes the variant's own null. */
export function variantOf(value: Value, type: DataType): VariantValue {
  return buildVariant({ value, type }, openTyped);
}

export interface Typed {
  readonly value: Value;
  readonly type: DataType;
}

/** One level of a value of any type. */
export function openTyped({ value, type }: Typed): Content<Typed> {
  if (value === null) return NULL_CONTENT;
  const typed = (values: readonly Value[], inner: DataType): Typed[] =>
    values.map((item) => ({ value: item, type: inner }));
  switch (type.kind) {
    case 'array':
      return { kind: 'array', items: typed(value as Value[], type.element) };
    case 'map': {
      const { keys, values } = value as MapValue;
      return { kind: 'object', keys: keys as string[], items: typed(values, type.value) };
    }
    case 'struct': {
      const items = type.fields.map((field, at) => ({
        value: (value as Value[])[at],
        type: field.type,
      }));
      return { kind: 'object', keys: type.fields.map(({ name }) => name), items };
    }
    case 'variant': {
      const content = openVariant(value as VariantValue);
      return 'items' in content ? { ...content, items: typed(content.items, type) } : content;
    }
    default:
      return scalarContent(type, value);
  }
}

/** The fewest bytes that hold a count or an offset. */
function widthOf(largest: number): number {
  return largest < 2 ** 8 ? 1 : largest < 2 ** 16 ? 2 : largest < 2 ** 24 ? 3 : 4;
}

const FLOATING = new DataView(new ArrayBuffer(8));

class VariantBuilder<Node> {
  private bytes = new Uint8Array(64);
  private end = 0;
  private readonly ids = new Map<string, number>();

  constructor(private readonly open: (node: Node) => Content<Node>) {}

  add(node: Node): void {
    const content = this.open(node);
    if (content.kind === 'null') this.primitive(PRIMITIVE.null);
    else if (content.kind === 'scalar') this.scalar(content.type, content.value);
    else if (content.kind === 'array') this.container(content.items);
    else this.object(content.keys, content.items);
  }

  finish(): VariantValue {
    const valueEnd = this.end;
    const names = [...this.ids.keys()].map(encodeUtf8);
    const total = names.reduce((sum, name) => sum + name.length, 0);
    const width = widthOf(Math.max(total, names.length));
    this.integer(VARIANT_VERSION | ((width - 1) << 6), 1);
    this.integer(names.length, width);
    let offset = 0;
    this.integer(offset, width);
    for (const name of names) this.integer((offset += name.length), width);
    for (const name of names) this.raw(name);
    const all = this.bytes.slice(0, this.end);
    return { value: all.subarray(0, valueEnd), metadata: all.subarray(valueEnd) };
  }

  /** Fields are listed in the order of their names. */
  private object(keys: readonly string[], items: readonly Node[]): void {
    const order = keys.map((_, at) => at).sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
    const ids = order.map((at, rank) => {
      const key = keys[at];
      if (rank > 0 && key === keys[order[rank - 1]]) {
        throw new SparkError(
          'VARIANT_DUPLICATE_KEY',
          `An object in a variant cannot have the key \`${key}\` twice.`,
        );
      }
      const id = this.ids.get(key) ?? this.ids.size;
      this.ids.set(key, id);
      return id;
    });
    this.container(
      order.map((at) => items[at]),
      ids,
    );
  }

  /** The tables' width depends on the size of the items, so these go first and then make way. */
  private container(items: readonly Node[], ids?: readonly number[]): void {
    const start = this.end;
    const ends = items.map((item) => {
      this.add(item);
      return this.end - start;
    });
    const size = this.end - start;
    const isLarge = Number(items.length > 255);
    const countWidth = isLarge ? 4 : 1;
    const width = widthOf(size);
    const idWidth = ids ? widthOf(ids.reduce((a, b) => Math.max(a, b), 0)) : 0;
    const data = start + 1 + countWidth + items.length * (idWidth + width) + width;
    this.reserve(data - start);
    this.bytes.copyWithin(data, start, this.end);
    this.end = start;
    const header = (ids ? (isLarge << 4) | ((idWidth - 1) << 2) : isLarge << 2) | (width - 1);
    this.integer((header << 2) | (ids ? BASIC.object : BASIC.array), 1);
    this.integer(items.length, countWidth);
    for (const id of ids ?? []) this.integer(id, idWidth);
    this.integer(0, width);
    for (const end of ends) this.integer(end, width);
    this.end = data + size;
  }

  private scalar(type: DataType, value: Value): void {
    switch (type.kind) {
      case 'boolean':
        return this.primitive(value ? PRIMITIVE.true : PRIMITIVE.false);
      case 'tinyint':
      case 'smallint':
      case 'int':
      case 'bigint':
        return this.wholeNumber(value as Exact);
      case 'decimal':
        return this.decimal(value as Exact, type.scale);
      case 'float':
      case 'double':
        return this.floating(value as number, type.kind);
      case 'date':
      case 'timestamp':
      case 'timestamp_ntz':
        this.primitive(PRIMITIVE[type.kind]);
        return this.integer(value as Exact, type.kind === 'date' ? 4 : 8);
      case 'string':
        return this.sized(encodeUtf8(value as string), type.kind);
      case 'binary':
        return this.sized(value as Uint8Array, type.kind);
      default:
        throw new SparkError('INVALID_ARGUMENT', `A variant cannot hold a ${typeSql(type)}.`);
    }
  }

  private wholeNumber(value: Exact): void {
    let step = 0;
    while (step < 3 && (value < -(2 ** ((8 << step) - 1)) || value >= 2 ** ((8 << step) - 1)))
      step++;
    this.primitive(PRIMITIVE.int8 + step);
    this.integer(value, 1 << step);
  }

  private decimal(unscaled: Exact, scale: number): void {
    const step = [9, 18].filter(
      (digits) => scale > digits || !fitsPrecision(unscaled, digits),
    ).length;
    this.primitive(PRIMITIVE.decimal4 + step);
    this.integer(scale, 1);
    this.integer(unscaled, 4 << step);
  }

  private floating(value: number, kind: 'float' | 'double'): void {
    if (kind === 'float') FLOATING.setFloat32(0, value, true);
    else FLOATING.setFloat64(0, value, true);
    this.primitive(PRIMITIVE[kind]);
    this.raw(new Uint8Array(FLOATING.buffer, 0, kind === 'float' ? 4 : 8));
  }

  private sized(bytes: Uint8Array, kind: 'string' | 'binary'): void {
    if (kind === 'string' && bytes.length <= LONGEST_SHORT_STRING) {
      this.integer((bytes.length << 2) | BASIC.shortString, 1);
    } else {
      this.primitive(PRIMITIVE[kind]);
      this.integer(bytes.length, 4);
    }
    this.raw(bytes);
  }

  private primitive(header: number): void {
    this.integer((header << 2) | BASIC.primitive, 1);
  }

  private integer(value: Exact, width: number): void {
    this.reserve(width);
    for (let rest = value, left = width; left > 0; left--) {
      this.bytes[this.end++] = typeof rest === 'number' ? rest : Number(rest & 0xffn);
      rest = typeof rest === 'number' ? Math.floor(rest / 256) : rest >> 8n;
    }
  }

  private raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  private reserve(count: number): void {
    const needed = this.end + count;
    if (needed <= this.bytes.length) return;
    if (needed > MOST_BYTES) {
      throw new SparkError('VARIANT_SIZE_LIMIT', 'A variant cannot be larger than 128 MiB.');
    }
    const larger = new Uint8Array(Math.min(2 * needed, MOST_BYTES));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
