import { notImplemented } from '../../errors/spark-error.js';
import type { DataType } from '../../types/data-type.js';
import { formatDecimal } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import type { CalendarInterval, MapValue, Value } from '../../types/value.js';
import type { Message } from './messages.js';
import { typeMessage } from './types.js';

export interface Constant {
  readonly value: Value;
  readonly type: DataType;
}

export function literalMessage({ value, type }: Constant): Message<'Literal'> {
  if (value === null) return { null: typeMessage(type) };
  const items = value as readonly Value[];
  switch (type.kind) {
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return { [type.kind]: (value as Exact).toString() };
    case 'decimal': {
      const { precision, scale } = type;
      return { decimal: { text: formatDecimal(value as Exact, scale), precision, scale } };
    }
    case 'time':
      return { time: { nanoseconds: (value as number) * 1000, precision: type.precision } };
    case 'calendarInterval': {
      const { months, days, microseconds } = value as CalendarInterval;
      return { calendarInterval: { months, days, microseconds: microseconds.toString() } };
    }
    case 'array':
      return { array: { type: typeMessage(type.element), items: allOf(items, type.element) } };
    case 'map':
      return {
        map: {
          keyType: typeMessage(type.key),
          valueType: typeMessage(type.value),
          keys: allOf((value as MapValue).keys, type.key),
          values: allOf((value as MapValue).values, type.value),
        },
      };
    case 'struct': {
      const fields = type.fields.map(({ type }, at) => literalMessage({ value: items[at], type }));
      return { struct: { type: typeMessage(type), items: fields } };
    }
    case 'variant':
      throw notImplemented('a VARIANT constant on a cluster');
    default:
      return { [type.kind]: value };
  }
}

function allOf(values: readonly Value[], type: DataType): Message<'Literal'>[] {
  return values.map((value) => literalMessage({ value, type }));
}
