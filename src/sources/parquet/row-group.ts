import type { SchemaTree } from 'hyparquet';
import { SparkError } from '../../errors/spark-error.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { type Field, isNested, sameType, typeSql } from '../../types/data-type.js';
import { valuesOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import type { MorselScan, ReadContext } from '../format.js';
import { checkCalendar } from './calendar.js';
import { readColumnChunk } from './column-chunk.js';
import { type Footer, footerOf } from './footer.js';
import { readNestedColumn } from './nested.js';
import { locateColumn, type StoredColumn } from './stored-column.js';
import { widening } from './widening.js';

/** Reads the wanted columns of one row group. Columns match by name; a missing one is NULL. */
export async function* readRowGroup(scan: MorselScan, context: ReadContext): AsyncGenerator<Batch> {
  const { files, settings } = context;
  const footer = await footerOf(scan.file, files);
  await files.checkUnchanged(scan.file);
  const rowCount = Number(footer.metadata.row_groups[scan.part].num_rows);
  if (rowCount === 0) return;

  const readField = async (field: Field): Promise<Vector> => {
    const node = findColumn(footer, field.name, settings);
    if (!node) return constantVector(field.type, null, rowCount);
    const column = locateColumn(scan, files, node, footer, settings);
    const vector = await readStored(column);
    if (vector.length !== rowCount) throw new Error(`\`${field.name}\` lacks some of its rows`);
    checkCalendar(vector, column, footer, context);
    return asFieldType(vector, field, scan.file.path, settings);
  };
  const columns = await Promise.all(scan.ordinals.map((at) => readField(scan.schema.fields[at])));
  yield { columns, rowCount };
}

function findColumn({ columns }: Footer, name: string, settings: Settings): SchemaTree | undefined {
  const wanted = foldName(name, settings);
  const matches = columns.filter(({ element }) => foldName(element.name, settings) === wanted);
  if (matches.length > 1) throw new Error(`more than one of its columns is named \`${name}\``);
  return matches.at(0);
}

function readStored(column: StoredColumn): Promise<Vector> {
  if (isNested(column.type)) return readNestedColumn(column);
  const [{ chunk, leaf }] = column.leaves;
  return readColumnChunk(column, chunk, leaf);
}

function asFieldType(vector: Vector, field: Field, path: string, settings: Settings): Vector {
  if (sameType(vector.type, field.type)) return vector;
  const convert = widening(vector.type, field.type, settings);
  if (convert) return vectorOf(field.type, valuesOf(vector).map(convert));
  throw new SparkError(
    'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
    `Cannot read ${path}: its column \`${field.name}\` is ${typeSql(vector.type)}, ` +
      `and the schema expects ${typeSql(field.type)}. Read it as it is, then cast it.`,
  );
}
