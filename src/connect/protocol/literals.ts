/** Constants as the protocol's literals. */
import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { notImplemented } from '../../errors/spark-error.js';
import type { DataType } from '../../types/data-type.js';
import { formatDecimal } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import type { CalendarInterval, MapValue, Value } from '../../types/value.js';
import {
  type Expression_Literal,
  Expression_LiteralSchema,
} from './generated/spark/connect/expressions_pb.js';
import { typeMessage } from './types.js';

export type LiteralMessage = Expression_Literal;

export interface ConstantValue {
  readonly value: Value;
  readonly type: DataType;
}

type LiteralChoice = MessageInitShape<typeof Expression_LiteralSchema>['literalType'];

const NUMBER_CASES = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  float: 'float',
  double: 'double',
  date: 'date',
  yearMonthInterval: 'yearMonthInterval',
} as const;
const INT64_CASES = {
  bigint: 'long',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestampNtz',
  dayTimeInterval: 'dayTimeInterval',
} as const;

export function literalMessage(constant: ConstantValue): LiteralMessage {
  return create(Expression_LiteralSchema, { literalType: choiceOf(constant) });
}

function choiceOf({ value, type }: ConstantValue): LiteralChoice {
  if (value === null || type.kind === 'void') return { case: 'null', value: typeMessage(type) };
  switch (type.kind) {
    case 'boolean':
      return { case: 'boolean', value: value as boolean };
    case 'string':
      return { case: 'string', value: value as string };
    case 'binary':
      return { case: 'binary', value: value as Uint8Array };
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return { case: INT64_CASES[type.kind], value: BigInt(value as Exact) };
    case 'decimal': {
      const { precision, scale } = type;
      const digits = formatDecimal(value as Exact, scale);
      return { case: 'decimal', value: { value: digits, precision, scale } };
    }
    case 'time': {
      const nano = BigInt(value as number) * 1000n;
      return { case: 'time', value: { nano, precision: type.precision } };
    }
    case 'calendarInterval': {
      const { months, days, microseconds } = value as CalendarInterval;
      const parts = { months, days, microseconds: BigInt(microseconds) };
      return { case: 'calendarInterval', value: parts };
    }
    case 'array': {
      const elements = allOf(value as readonly Value[], type.element);
      return { case: 'array', value: { elementType: typeMessage(type.element), elements } };
    }
    case 'map': {
      const [keyType, valueType] = [type.key, type.value].map(typeMessage);
      const keys = allOf((value as MapValue).keys, type.key);
      const values = allOf((value as MapValue).values, type.value);
      return { case: 'map', value: { keyType, valueType, keys, values } };
    }
    case 'struct': {
      const items = value as readonly Value[];
      const elements = type.fields.map(({ type }, at) =>
        literalMessage({ value: items[at], type }),
      );
      return { case: 'struct', value: { structType: typeMessage(type), elements } };
    }
    case 'variant':
      throw notImplemented('a VARIANT constant on a cluster');
    default:
      return { case: NUMBER_CASES[type.kind], value: value as number };
  }
}

function allOf(values: readonly Value[], type: DataType): LiteralMessage[] {
  return values.map((value) => literalMessage({ value, type }));
}
