import type { SchemaTree } from 'hyparquet';
import { notImplemented } from '../../errors/spark-error.js';
import { parseDataType } from '../../parser/parse.js';
import type { Settings } from '../../settings/settings.js';
import { arrayType, mapType, structType } from '../../types/data-type.js';
import type { DataType, Field, Metadata } from '../../types/data-type.js';
import type { Footer } from './footer.js';
import { annotationOf, illegalType, leafType } from './leaf-type.js';

/** Spark's JSON form of a type, which it keeps in the footer of the files that it writes. */
type SparkType =
  | string
  | {
      readonly fields?: readonly SparkField[];
      readonly elementType?: SparkType;
      readonly keyType?: SparkType;
      readonly valueType?: SparkType;
    };

interface SparkField {
  readonly name: string;
  readonly type: SparkType;
  readonly metadata?: Metadata;
}

const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';

/** The field that Spark reads a top-level column as. */
export function fieldOf(column: SchemaTree, footer: Footer, settings: Settings): Field {
  const recorded = JSON.parse(footer.properties.get(SPARK_SCHEMA_KEY) ?? '{}') as SparkType;
  return refineField(plainField(column, settings), recorded, settings);
}

function plainField(node: SchemaTree, settings: Settings): Field {
  const type = typeOf(node, settings);
  const isRepeated = node.element.repetition_type === 'REPEATED';
  return { name: node.element.name, type: isRepeated ? arrayType(type) : type, nullable: true };
}

function typeOf(node: SchemaTree, settings: Settings): DataType {
  if (node.element.type !== undefined) return leafType(node.element, settings);
  switch (annotationOf(node.element)?.type) {
    case 'LIST':
      return arrayType(elementType(node, settings));
    case 'MAP': {
      const entry = node.children[0].children.map((child) => plainField(child, settings).type);
      if (entry.length !== 2) throw illegalType(node.element, 'a map without values');
      return mapType(entry[0], entry[1]);
    }
    case 'VARIANT':
      throw notImplemented('VARIANT columns in Parquet');
    default:
      return structType(node.children.map((child) => plainField(child, settings)));
  }
}

/** A list has three levels, but in the layouts of older writers the middle one is the element. */
function elementType(list: SchemaTree, settings: Settings): DataType {
  const [repeated] = list.children;
  const isElement =
    repeated.children.length !== 1 ||
    ['array', `${list.element.name}_tuple`].includes(repeated.element.name);
  return isElement ? typeOf(repeated, settings) : plainField(repeated.children[0], settings).type;
}

function refineField(field: Field, struct: SparkType, settings: Settings): Field {
  const recorded =
    typeof struct === 'string' ? undefined : struct.fields?.find(({ name }) => name === field.name);
  if (!recorded) return field;
  const { type, metadata = {} } = recorded;
  const described = Object.keys(metadata).length > 0 ? { ...field, metadata } : field;
  return { ...described, type: refine(field.type, type, settings) };
}

/** Parquet holds intervals as bare integers. Only Spark's own record tells them apart. */
function refine(type: DataType, recorded: SparkType | undefined, settings: Settings): DataType {
  if (recorded === undefined) return type;
  if (recorded === 'variant') throw notImplemented('VARIANT columns in Parquet');
  if (typeof recorded === 'string') {
    return recorded.startsWith('interval ') ? parseDataType(recorded, settings) : type;
  }
  switch (type.kind) {
    case 'array':
      return arrayType(refine(type.element, recorded.elementType, settings));
    case 'map':
      return mapType(
        refine(type.key, recorded.keyType, settings),
        refine(type.value, recorded.valueType, settings),
      );
    case 'struct':
      return structType(type.fields.map((field) => refineField(field, recorded, settings)));
    default:
      return type;
  }
}
