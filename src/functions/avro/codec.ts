/** Avro's binary encoding, through `avsc`. */
import avro from 'avsc';
import { Buffer } from '../../platform/node-buffer.js';
import { type Exact, toExact } from '../../types/exact.js';
import { branchKey, type Codec, type Datum, fieldKey } from './datum.js';
import { type AvroType, valueBranches } from './schema.js';

/** Items such as nulls take no bytes, so this many are allowed beyond one for each byte. */
const SPARE_ITEMS = 2 ** 20;

const EXACT_LONG = avro.types.LongType.__with({
  fromBuffer(bytes: Buffer): Exact {
    const value = bytes.readInt32LE(4) * 2 ** 32 + bytes.readUInt32LE(0);
    return Number.isSafeInteger(value) ? value : toExact(bytes.readBigInt64LE());
  },
  toBuffer(value: Exact): Buffer {
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeBigInt64LE(BigInt(value));
    return bytes;
  },
  fromJSON: Number,
  toJSON: Number,
  isValid: (value: unknown) => typeof value === 'number' || typeof value === 'bigint',
  compare: (a: Exact, b: Exact) => Number(a > b) - Number(a < b),
});

export function codecOf(type: AvroType): Codec {
  let itemsLeft = 0;
  // `avsc` reads as many items as a damaged count says, even past the end of the bytes.
  class CountedItem extends avro.types.LogicalType {
    protected override _fromValue(item: unknown): unknown {
      if (itemsLeft-- === 0) throw new Error('an array has more items than its bytes can hold');
      return item;
    }

    protected override _toValue(item: unknown): unknown {
      return item;
    }
  }
  const compiled = avro.Type.forSchema(numbered(type, new Map()) as avro.Schema, {
    registry: { long: EXACT_LONG },
    logicalTypes: { counted: CountedItem },
    omitRecordMethods: true,
  });
  return {
    encode: (datum) => plain(compiled.toBuffer(datum)),
    decoder(bytes) {
      const buffer = codecBytes(bytes) as Buffer;
      return {
        offset: 0,
        next(this: { offset: number }) {
          itemsLeft = buffer.length - this.offset + SPARE_ITEMS;
          const decoded: { value: unknown; offset: number } = compiled.decode(buffer, this.offset);
          const { value, offset } = decoded;
          if (offset < 0) return undefined;
          this.offset = offset;
          return value as Datum;
        },
      };
    },
  };
}

/** The same bytes, in the class that the codec takes. */
export function codecBytes(bytes: Uint8Array): Uint8Array {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function plain(bytes: Buffer): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A schema with the same encoding, whose values are as `datum.ts` describes them. */
function numbered(type: AvroType, names: Map<AvroType, string>): unknown {
  const known = names.get(type);
  if (known !== undefined) return known;
  const name = `t${names.size}`;
  const record = (own: string, types: readonly AvroType[]) => ({
    type: 'record',
    name: own,
    fields: types.map((each, at) => ({ name: fieldKey(at), type: numbered(each, names) })),
  });
  switch (type.kind) {
    case 'enum':
      return 'int';
    case 'fixed':
      names.set(type, name);
      return { type: 'fixed', name, size: type.size };
    case 'record':
      names.set(type, name);
      return record(
        name,
        type.fields.map((field) => field.type),
      );
    case 'array':
    case 'map': {
      names.set({ ...type }, name);
      const key = { kind: 'string', properties: {} } as const;
      const item = record(name, type.kind === 'map' ? [key, type.values] : [type.items]);
      return { type: 'array', items: { ...item, logicalType: 'counted' } };
    }
    case 'union': {
      const branches = valueBranches(type);
      return type.branches.map((branch) =>
        branch.kind === 'null' || branches.length === 1
          ? numbered(branch, names)
          : record(branchKey(type, branches.indexOf(branch)), [branch]),
      );
    }
    default:
      return type.kind;
  }
}
