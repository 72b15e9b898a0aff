/** The tree of a file's columns, and the types that Spark gives them. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { type Type, Type_Kind as Kind, TypeSchema } from './generated/orc_proto_pb.js';
import { hasNewerValue } from './metadata.js';

export interface OrcColumn {
  /** Its place in the footer's list, by which streams name it. */
  readonly id: number;
  readonly kind: Kind;
  readonly children: readonly OrcColumn[];
  /** A struct's names for its children. */
  readonly names: readonly string[];
  /** Of a CHAR. */
  readonly length: number;
  readonly precision: number;
  readonly scale: number;
  /** The SQL type, where Spark wrote one that ORC lacks as an integer. */
  readonly recorded: string | undefined;
}

/** The columns of a table, or the fields of a struct. */
export type Fields = Pick<OrcColumn, 'children' | 'names'>;

const CHILD_COUNTS: Partial<Record<Kind, number>> = { [Kind.LIST]: 1, [Kind.MAP]: 2 };
const DEEPEST = 200;
const LONGEST_CHAR = 65_535;
/** Hive's first decimals had no declared size. */
const UNSIZED_DECIMAL = { precision: 38, scale: 10 };

/** The footer lists the tree's nodes, each before its children. */
export function columnTree(nodes: readonly Type[]): OrcColumn {
  let nextId = 0;
  const read = (id: number, depth: number): OrcColumn => {
    if (id !== nextId++ || id >= nodes.length || depth > DEEPEST) throw damaged();
    const node = nodes[id];
    if (hasNewerValue(node, TypeSchema.field.kind)) throw unsupported('a type of a newer ORC');
    const { kind, fieldNames: names, maximumLength: length, precision, scale } = node;
    const children = node.subtypes.map((child) => read(child, depth + 1));
    const expected = kind === Kind.STRUCT ? names.length : (CHILD_COUNTS[kind] ?? children.length);
    if (children.length !== expected) throw damaged();
    const size = precision === 0 ? UNSIZED_DECIMAL : { precision, scale };
    const recorded = node.attributes.find(({ key }) => key === 'spark.sql.catalyst.type')?.value;
    return { id, kind, children, names, length, ...size, recorded };
  };
  return read(0, 0);
}

/** The columns of the table. A file whose rows are not structs has one, named `value`. */
export function topLevel(root: OrcColumn): Fields {
  return root.kind === Kind.STRUCT ? root : { children: [root], names: ['value'] };
}

export function structOf({ children, names }: Fields): StructType {
  return types.structType(
    children.map((child, at) => ({ name: names[at], type: typeOf(child), nullable: true })),
  );
}

export function typeOf(column: OrcColumn): DataType {
  const { kind, children, length, precision, scale } = column;
  switch (kind) {
    case Kind.BOOLEAN:
      return types.BOOLEAN;
    case Kind.FLOAT:
      return types.FLOAT;
    case Kind.DOUBLE:
      return types.DOUBLE;
    case Kind.BINARY:
      return types.BINARY;
    case Kind.DATE:
      return types.DATE;
    case Kind.TIMESTAMP:
    case Kind.TIMESTAMP_INSTANT:
      return types.TIMESTAMP;
    case Kind.BYTE:
      return types.TINYINT;
    case Kind.SHORT:
      return types.SMALLINT;
    case Kind.INT:
      return recordedType(column) ?? types.INT;
    case Kind.LONG:
      return recordedType(column) ?? types.BIGINT;
    case Kind.STRING:
    case Kind.VARCHAR:
      return types.STRING;
    case Kind.CHAR:
      if (length > LONGEST_CHAR) throw damaged();
      return { kind: 'string', constraint: { kind: 'char', length } };
    case Kind.DECIMAL:
      if (precision > types.MAX_DECIMAL_PRECISION || scale > precision) throw damaged();
      return types.decimalType(precision, scale);
    case Kind.LIST:
      return types.arrayType(typeOf(children[0]));
    case Kind.MAP:
      return types.mapType(typeOf(children[0]), typeOf(children[1]));
    case Kind.STRUCT:
      return structOf(column);
    case Kind.UNION:
      throw unsupported('a union');
    case Kind.GEOMETRY:
    case Kind.GEOGRAPHY:
      throw unsupported('shapes');
  }
}

function recordedType({ recorded = '' }: OrcColumn): DataType | undefined {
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
