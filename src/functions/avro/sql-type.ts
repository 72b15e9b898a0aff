/** The SQL type that Spark gives an Avro type. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, DecimalType, Field } from '../../types/data-type.js';
import { invalidOption, type OptionReader } from '../records/options.js';
import type { AvroRecord, AvroType, Union } from './schema.js';
import { isNullable, shortNameOf, valueBranches } from './schema.js';

/** Where Spark notes a type that Avro lacks. */
export const SPARK_TYPE = 'spark.sql.catalyst.type';

const DEEPEST_RECURSION = 15;

const PLAIN_TYPES = {
  null: types.VOID,
  boolean: types.BOOLEAN,
  int: types.INT,
  long: types.BIGINT,
  float: types.FLOAT,
  double: types.DOUBLE,
  string: types.STRING,
  enum: types.STRING,
  bytes: types.BINARY,
  fixed: types.BINARY,
};

const LOGICAL_TYPES = new Map<string, DataType>([
  ['int date', types.DATE],
  ['long timestamp-millis', types.TIMESTAMP],
  ['long timestamp-micros', types.TIMESTAMP],
  ['long local-timestamp-millis', types.TIMESTAMP_NTZ],
  ['long local-timestamp-micros', types.TIMESTAMP_NTZ],
]);

export function sqlTypeOf(type: AvroType, options: OptionReader): DataType {
  return new TypeMapper(options).type(type, []) ?? types.VOID;
}

export function leafTypeOf(type: AvroType & { kind: keyof typeof PLAIN_TYPES }): DataType {
  const { logicalType, [SPARK_TYPE]: noted } = type.properties;
  const logical = LOGICAL_TYPES.get(`${type.kind} ${String(logicalType)}`) ?? decimalOf(type);
  if (logical) return logical;
  const isInteger = type.kind === 'int' || type.kind === 'long';
  return isInteger && typeof noted === 'string'
    ? parseDataType(noted, DEFAULT_SETTINGS)
    : PLAIN_TYPES[type.kind];
}

/** As Avro's specification says, a logical type that is not valid is ignored. */
export function decimalOf(type: AvroType): DecimalType | undefined {
  const { logicalType, precision, scale = 0 } = type.properties;
  if (logicalType !== 'decimal' || (type.kind !== 'bytes' && type.kind !== 'fixed')) return;
  if (typeof precision !== 'number' || typeof scale !== 'number') return;
  const mostDigits = type.kind === 'fixed' ? (8 * type.size - 1) * Math.log10(2) : Infinity;
  if (precision < 1 || precision > mostDigits || scale < 0 || scale > precision) return;
  if (precision <= types.MAX_DECIMAL_PRECISION) return types.decimalType(precision, scale);
  const message = `An Avro decimal has ${precision} digits, and DECIMAL holds at most 38.`;
  throw new SparkError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message);
}

/** A union of int and long is a BIGINT, and one of float and double a DOUBLE. */
export function numberTypeOf(union: Union): DataType | undefined {
  const kinds = valueBranches(union).map(({ kind }) => kind);
  const pair = kinds.sort().join();
  return pair === 'int,long' ? types.BIGINT : pair === 'double,float' ? types.DOUBLE : undefined;
}

class TypeMapper {
  private readonly depthLimit: number;
  /** Of the fields for a union's branches, if they are named by their types. */
  private readonly branchPrefix: string | undefined;

  constructor(options: OptionReader) {
    this.depthLimit = options.integer('recursiveFieldMaxDepth') ?? -1;
    if (this.depthLimit > DEEPEST_RECURSION) {
      const expected = `at most ${DEEPEST_RECURSION}`;
      throw invalidOption('recursiveFieldMaxDepth', String(this.depthLimit), expected);
    }
    this.branchPrefix = options.flag('enableStableIdentifiersForUnionType')
      ? (options.text('stableIdentifierPrefixForUnionType') ?? 'member_')
      : undefined;
  }

  /** Gives nothing for what lies past the limit of recursion. */
  type(type: AvroType, around: readonly AvroRecord[]): DataType | undefined {
    switch (type.kind) {
      case 'record':
        return this.struct(type, around);
      case 'array': {
        const element = this.type(type.items, around);
        return element && types.arrayType(element, isNullable(type.items));
      }
      case 'map': {
        const value = this.type(type.values, around);
        return value && types.mapType(types.STRING, value, isNullable(type.values));
      }
      case 'union':
        return numberTypeOf(type) ?? this.union(valueBranches(type), around);
      default:
        return leafTypeOf(type);
    }
  }

  private struct(record: AvroRecord, around: readonly AvroRecord[]): DataType | undefined {
    const depth = around.filter((outer) => outer === record).length;
    if (depth > 0 && this.depthLimit <= 0) {
      const message = `The Avro record ${record.name} holds itself. Set the option recursiveFieldMaxDepth to how deep to read, from 1 to ${DEEPEST_RECURSION}.`;
      throw new SparkError('UNSUPPORTED_DATATYPE', message);
    }
    if (depth > 0 && depth >= this.depthLimit) return undefined;
    const fields = record.fields.flatMap(({ name, type: own }): Field[] => {
      const type = this.type(own, [...around, record]);
      return type ? [{ name, type, nullable: isNullable(own) }] : [];
    });
    return types.structType(fields);
  }

  private union(branches: readonly AvroType[], around: readonly AvroRecord[]) {
    if (branches.length === 1) return this.type(branches[0], around);
    const { branchPrefix: prefix } = this;
    const fields = branches.flatMap((branch, at): Field[] => {
      const type = this.type(branch, around);
      const name = prefix === undefined ? `member${at}` : prefix + shortNameOf(branch);
      return type ? [{ name, type, nullable: true }] : [];
    });
    return types.structType(fields);
  }
}
