/**
 * How Spark stores each SQL type. The library takes Arrow's types, so where none of those leads to
 * Spark's layout, a column goes in as plain bytes or numbers and is named for what it is afterwards.
 */
import * as arrow from 'apache-arrow';
import { ConvertedTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { MICROS_PER_DAY } from '../../../types/calendar.js';
import { BINARY, type DataType, type Field } from '../../../types/data-type.js';
import {
  type Exact,
  floorDivideExact,
  multiplyExact,
  subtractExact,
} from '../../../types/exact.js';
import { valuesOf } from '../../../vector/access.js';
import { vectorOf } from '../../../vector/build.js';
import { bytesVector, type FlatVector } from '../../../vector/vector.js';
import { writeNarrow } from '../../../vector/wide.js';
import { fieldIdOf } from '../../matching.js';
import { INT96_BYTES, JULIAN_DAY_OF_1970 } from '../stored-times.js';
import { evenOffsets } from '../stored-vector.js';
import type { ThriftStruct } from '../thrift.js';

export type TimestampLayout = 'INT96' | 'TIMESTAMP_MICROS' | 'TIMESTAMP_MILLIS';

// Changes to an element of the library's schema, by the field numbers of `SchemaElement`.
const UNCHANGED = {};
const AS_STRING = { field_6: ConvertedTypes.indexOf('UTF8'), field_10: { field_1: {} } };
const AS_UNKNOWN = { field_10: { field_11: {} } };
const AS_VARIANT = { field_10: { field_16: { field_1: Int8Array.of(1) } } };
const AS_MAP_ENTRY = { field_4: 'key_value' };
const AS_INT96 = { field_1: ParquetTypes.indexOf('INT96'), field_2: undefined };
const asInteger = (bits: number) => ({
  field_10: { field_10: { field_1: Int8Array.of(bits), field_2: true } },
});

/** `undefined` where a type's usual Arrow type will do. */
export function storedArrowType(
  { kind }: DataType,
  timestamps: TimestampLayout,
): arrow.DataType | undefined {
  switch (kind) {
    // A STRING may hold any bytes, and Arrow's only valid UTF-8.
    case 'string':
      return new arrow.Binary();
    case 'void':
      return new arrow.Bool();
    case 'yearMonthInterval':
      return new arrow.Int32();
    case 'dayTimeInterval':
      return new arrow.Int64();
    case 'time':
      return new arrow.TimeMicrosecond();
    case 'timestamp':
      if (timestamps === 'INT96') return new arrow.FixedSizeBinary(INT96_BYTES);
      return timestamps === 'TIMESTAMP_MILLIS' ? new arrow.TimestampMillisecond('UTC') : undefined;
    default:
      return undefined;
  }
}

/** A leaf's values in the units of its stored type. */
export function storedValues(vector: FlatVector, timestamps: TimestampLayout): FlatVector {
  if (vector.type.kind !== 'timestamp' || timestamps === 'TIMESTAMP_MICROS') return vector;
  const instants = valuesOf(vector) as (Exact | null)[];
  if (timestamps === 'TIMESTAMP_MILLIS') {
    const millis = instants.map((micros) => micros && floorDivideExact(micros, 1000));
    return vectorOf(vector.type, millis);
  }
  // The nanoseconds within a day, and then the Julian day.
  const words = new Int32Array(instants.length * 3);
  for (let row = 0; row < instants.length; row++) {
    const micros = instants[row] ?? 0;
    const day = Number(floorDivideExact(micros, MICROS_PER_DAY));
    const time = Number(subtractExact(micros, multiplyExact(day, MICROS_PER_DAY)));
    writeNarrow(words, 3, row, time * 1000);
    words[row * 3 + 2] = day + JULIAN_DAY_OF_1970;
  }
  const offsets = evenOffsets(instants.length, INT96_BYTES);
  return bytesVector(BINARY, new Uint8Array(words.buffer), offsets, vector.validity);
}

/** A change for each element of the library's schema: the root, and each group before its parts. */
export function schemaChanges(schema: DataType, timestamps: TimestampLayout): ThriftStruct[] {
  const ofField = (field: Field): ThriftStruct[] => {
    const [own, ...inner] = ofType(field.type);
    return [{ ...own, field_9: fieldIdOf(field) }, ...inner];
  };
  const ofType = (type: DataType): ThriftStruct[] => {
    switch (type.kind) {
      case 'struct':
        return [UNCHANGED, ...type.fields.flatMap(ofField)];
      case 'array':
        return [UNCHANGED, UNCHANGED, ...ofType(type.element)];
      case 'map':
        return [UNCHANGED, AS_MAP_ENTRY, ...ofType(type.key), ...ofType(type.value)];
      case 'variant':
        return [AS_VARIANT, UNCHANGED, UNCHANGED];
      case 'string':
        return [AS_STRING];
      case 'void':
        return [AS_UNKNOWN];
      // The library says the same, but the width of its number is lost in decoding.
      case 'tinyint':
        return [asInteger(8)];
      case 'smallint':
        return [asInteger(16)];
      case 'timestamp':
        return [timestamps === 'INT96' ? AS_INT96 : UNCHANGED];
      default:
        return [UNCHANGED];
    }
  };
  return ofType(schema);
}
