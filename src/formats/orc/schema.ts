/** The tree of a file's columns, and the types that Spark gives them. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, StructType } from '../../types/data-type.js';
import type { Message } from './protobuf.js';

// prettier-ignore
const KINDS = [
  'boolean', 'byte', 'short', 'int', 'long', 'float', 'double', 'string', 'binary', 'timestamp',
  'list', 'map', 'struct', 'union', 'decimal', 'date', 'varchar', 'char', 'instant',
] as const;

export interface Column {
  /** Its place in the footer's list, by which streams name it. */
  readonly id: number;
  readonly kind: (typeof KINDS)[number];
  readonly children: readonly Column[];
  /** A struct's names for its children. */
  readonly names: readonly string[];
  /** Of a CHAR. */
  readonly length: number;
  readonly precision: number;
  readonly scale: number;
  /** The SQL type, where Spark wrote one that ORC lacks as an integer. */
  readonly recorded: string | undefined;
}

const TYPE = {
  kind: 1,
  subtypes: 2,
  fieldNames: 3,
  length: 4,
  precision: 5,
  scale: 6,
  attributes: 7,
};
const CHILD_COUNTS: Partial<Record<Column['kind'], number>> = { list: 1, map: 2 };
const DEEPEST = 200;
const LONGEST_CHAR = 65_535;
/** Hive's first decimals had no declared size. */
const UNSIZED_DECIMAL = { precision: 38, scale: 10 };

/** The footer lists the tree's nodes, each before its children. */
export function columnTree(nodes: readonly Message[]): Column {
  let nextId = 0;
  const read = (id: number, depth: number): Column => {
    if (id !== nextId++ || id >= nodes.length || depth > DEEPEST) throw damaged();
    const node = nodes[id];
    const kind = KINDS.at(node.number(TYPE.kind));
    if (kind === undefined) throw unsupported('a type of a newer ORC');
    const children = node.numbers(TYPE.subtypes).map((child) => read(child, depth + 1));
    const names = node.texts(TYPE.fieldNames);
    const expected = kind === 'struct' ? names.length : (CHILD_COUNTS[kind] ?? children.length);
    if (children.length !== expected) throw damaged();
    const precision = node.number(TYPE.precision);
    const size = precision === 0 ? UNSIZED_DECIMAL : { precision, scale: node.number(TYPE.scale) };
    const recorded = node
      .messages(TYPE.attributes)
      .find((attribute) => attribute.text(1) === 'spark.sql.catalyst.type');
    const length = node.number(TYPE.length);
    return { id, kind, children, names, length, ...size, recorded: recorded?.text(2) };
  };
  return read(0, 0);
}

/** The columns of the table. A file whose rows are not structs has one, named `value`. */
export function topLevel(root: Column): Pick<Column, 'children' | 'names'> {
  return root.kind === 'struct' ? root : { children: [root], names: ['value'] };
}

export function structOf({ children, names }: Pick<Column, 'children' | 'names'>): StructType {
  return types.structType(
    children.map((child, at) => ({ name: names[at], type: typeOf(child), nullable: true })),
  );
}

export function typeOf(column: Column): DataType {
  const { kind, children, length, precision, scale } = column;
  switch (kind) {
    case 'boolean':
    case 'float':
    case 'double':
    case 'binary':
    case 'date':
    case 'timestamp':
      return { kind };
    case 'byte':
      return types.TINYINT;
    case 'short':
      return types.SMALLINT;
    case 'int':
      return recordedType(column) ?? types.INT;
    case 'long':
      return recordedType(column) ?? types.BIGINT;
    case 'string':
    case 'varchar':
      return types.STRING;
    case 'char':
      if (length > LONGEST_CHAR) throw damaged();
      return { kind: 'string', constraint: { kind, length } };
    case 'instant':
      return types.TIMESTAMP;
    case 'decimal':
      if (precision > types.MAX_DECIMAL_PRECISION || scale > precision) throw damaged();
      return types.decimalType(precision, scale);
    case 'list':
      return types.arrayType(typeOf(children[0]));
    case 'map':
      return types.mapType(typeOf(children[0]), typeOf(children[1]));
    case 'struct':
      return structOf(column);
    case 'union':
      throw unsupported('a union');
  }
}

function recordedType({ recorded = '' }: Column): DataType | undefined {
  const isTelling = /^(interval |timestamp_ntz$)/.test(recorded);
  return isTelling ? parseDataType(recorded, DEFAULT_SETTINGS) : undefined;
}

function unsupported(description: string): SparkError {
  const message = `It holds ${description}, for which Spark SQL has no type.`;
  return new SparkError('UNSUPPORTED_DATATYPE', message);
}

function damaged(): Error {
  return new Error('its schema is damaged');
}
