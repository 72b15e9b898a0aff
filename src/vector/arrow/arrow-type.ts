import * as arrow from 'apache-arrow';
import type { DataType, Field } from '../../types/data-type.js';

/** A VARIANT is a struct of its two byte strings, of which the second carries this tag. */
const VARIANT_TAG = 'variant';

/** Gives the Arrow type for a SQL type, at any depth, where the usual one is not wanted. */
type Override = (type: DataType) => arrow.DataType | undefined;

export function arrowField(
  { name, type, nullable }: Field,
  timeZone: string,
  override?: Override,
): arrow.Field<arrow.DataType> {
  return new arrow.Field(name, override?.(type) ?? arrowType(type, timeZone, override), nullable);
}

function arrowType(type: DataType, timeZone: string, override?: Override): arrow.DataType {
  const field = (name: string, inner: DataType, nullable: boolean): arrow.Field<arrow.DataType> =>
    arrowField({ name, type: inner, nullable }, timeZone, override);
  switch (type.kind) {
    case 'void':
      return new arrow.Null();
    case 'boolean':
      return new arrow.Bool();
    case 'tinyint':
      return new arrow.Int8();
    case 'smallint':
      return new arrow.Int16();
    case 'int':
      return new arrow.Int32();
    case 'bigint':
      return new arrow.Int64();
    case 'float':
      return new arrow.Float32();
    case 'double':
      return new arrow.Float64();
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'string':
      return new arrow.Utf8();
    case 'binary':
      return new arrow.Binary();
    case 'date':
      return new arrow.DateDay();
    case 'timestamp':
      return new arrow.TimestampMicrosecond(timeZone);
    case 'timestamp_ntz':
      return new arrow.TimestampMicrosecond();
    case 'time':
      return new arrow.TimeNanosecond();
    case 'yearMonthInterval':
      return new arrow.IntervalYearMonth();
    case 'dayTimeInterval':
      return new arrow.DurationMicrosecond();
    case 'calendarInterval':
      return new arrow.IntervalMonthDayNano();
    case 'array':
      return new arrow.List(field('element', type.element, type.containsNull));
    case 'map': {
      const entry = new arrow.Struct<{ key: arrow.DataType; value: arrow.DataType }>([
        field('key', type.key, false),
        field('value', type.value, type.valueContainsNull),
      ]);
      return new arrow.Map_(new arrow.Field('entries', entry, false));
    }
    case 'struct':
      return new arrow.Struct(type.fields.map((inner) => arrowField(inner, timeZone, override)));
    case 'variant':
      return new arrow.Struct([
        new arrow.Field('value', new arrow.Binary(), false),
        new arrow.Field('metadata', new arrow.Binary(), false, new Map([[VARIANT_TAG, 'true']])),
      ]);
  }
}

export function holdsVariants({ children }: arrow.Struct): boolean {
  const [value, metadata] = children;
  const isTagged = metadata?.name === 'metadata' && metadata.metadata.get(VARIANT_TAG) === 'true';
  return children.length === 2 && value.name === 'value' && isTagged;
}
