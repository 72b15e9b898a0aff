/** Data types, to and from their messages. */
import { notImplemented } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import type { Message } from './messages.js';

/** A field of an interval is sent as its position here. */
const YEAR_MONTH = ['year', 'month'] as const;
const DAY_TIME = ['day', 'hour', 'minute', 'second'] as const;

export function typeMessage(type: types.DataType): Message<'Type'> {
  switch (type.kind) {
    case 'decimal':
      return { decimal: { precision: type.precision, scale: type.scale } };
    case 'string':
      return type.constraint
        ? { [type.constraint.kind]: { length: type.constraint.length } }
        : { string: {} };
    case 'time':
      return { time: { precision: type.precision } };
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const fields: readonly string[] = type.kind === 'dayTimeInterval' ? DAY_TIME : YEAR_MONTH;
      return { [type.kind]: { start: fields.indexOf(type.start), end: fields.indexOf(type.end) } };
    }
    case 'array':
      return { array: { element: typeMessage(type.element), containsNull: type.containsNull } };
    case 'map': {
      const { key, value, valueContainsNull } = type;
      return { map: { key: typeMessage(key), value: typeMessage(value), valueContainsNull } };
    }
    case 'struct':
      return { struct: { fields: type.fields.map(fieldMessage) } };
    default:
      return { [type.kind]: {} };
  }
}

function fieldMessage({ name, type, nullable, metadata }: types.Field): Message<'Field'> {
  return { name, nullable, type: typeMessage(type), metadata: JSON.stringify(metadata) };
}

/** The server leaves out what is zero, false or empty. */
export function typeOf(message: Message<'Type'> = {}): types.DataType {
  const { decimal, time, yearMonthInterval, dayTimeInterval, array, map } = message;
  if (decimal) return types.decimalType(decimal.precision ?? 10, decimal.scale ?? 0);
  if (time) return { kind: 'time', precision: time.precision ?? 6 };
  if (yearMonthInterval) {
    const { start = 0, end = 1 } = yearMonthInterval;
    return types.yearMonthIntervalType(YEAR_MONTH[start], YEAR_MONTH[end]);
  }
  if (dayTimeInterval) {
    const { start = 0, end = 3 } = dayTimeInterval;
    return types.dayTimeIntervalType(DAY_TIME[start], DAY_TIME[end]);
  }
  if (array) return types.arrayType(typeOf(array.element), array.containsNull ?? false);
  if (map) return types.mapType(typeOf(map.key), typeOf(map.value), map.valueContainsNull ?? false);
  if (message.struct) return schemaOf(message);
  if (message.userDefined) return typeOf(message.userDefined.storedAs);
  for (const kind of ['char', 'varchar'] as const) {
    const limit = message[kind];
    if (limit) return { kind: 'string', constraint: { kind, length: limit.length ?? 0 } };
  }
  // The other types have no parts, and their fields are named for their kinds.
  const [kind] = Object.keys(message);
  if (kind === undefined) throw notImplemented('the type of a column that the cluster sent');
  return { kind } as types.DataType;
}

export function schemaOf(message: Message<'Type'> | undefined): types.StructType {
  return types.structType((message?.struct?.fields ?? []).map(fieldOf));
}

function fieldOf({ name = '', type, nullable = false, metadata }: Message<'Field'>): types.Field {
  const field = { name, type: typeOf(type), nullable };
  return metadata ? { ...field, metadata: JSON.parse(metadata) as types.Metadata } : field;
}
