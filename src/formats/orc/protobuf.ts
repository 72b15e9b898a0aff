import { decodeUtf8 } from '../../types/utf8.js';
import { ByteReader } from '../../codecs/byte-reader.js';

const WIRE_TYPES = { varint: 0, fixed64: 1, bytes: 2, fixed32: 5 };

/** A Protocol Buffers message, as far as ORC's metadata uses them. Fields go by number. */
export class Message {
  readonly #fields = new Map<number, (number | Uint8Array)[]>();

  constructor(bytes: Uint8Array) {
    for (const reader = new ByteReader(bytes); !reader.isAtEnd;) {
      const key = Number(reader.varint());
      const values = this.#fields.get(key >>> 3) ?? [];
      values.push(readField(reader, key & 7));
      this.#fields.set(key >>> 3, values);
    }
  }

  number(field: number, otherwise = 0): number {
    return this.numbers(field).at(-1) ?? otherwise;
  }

  /** Packed or not. */
  numbers(field: number): number[] {
    return (this.#fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === 'number') return value;
      const numbers: number[] = [];
      for (const packed = new ByteReader(value); !packed.isAtEnd;) {
        numbers.push(Number(packed.varint()));
      }
      return numbers;
    });
  }

  text(field: number): string | undefined {
    return this.texts(field).at(-1);
  }

  texts(field: number): string[] {
    return this.#byteStrings(field).map(decodeUtf8);
  }

  messages(field: number): Message[] {
    return this.#byteStrings(field).map((bytes) => new Message(bytes));
  }

  #byteStrings(field: number): Uint8Array[] {
    const values = this.#fields.get(field) ?? [];
    if (values.every((value) => typeof value !== 'number')) return values;
    throw damaged();
  }
}

function readField(reader: ByteReader, wireType: number): number | Uint8Array {
  switch (wireType) {
    case WIRE_TYPES.varint:
      return Number(reader.varint());
    case WIRE_TYPES.bytes:
      return reader.take(Number(reader.varint()));
    case WIRE_TYPES.fixed64:
      return reader.take(8);
    case WIRE_TYPES.fixed32:
      return reader.take(4);
    default:
      throw damaged();
  }
}

function damaged(): Error {
  return new Error('its metadata is damaged');
}
