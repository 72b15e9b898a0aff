import type * as arrow from 'apache-arrow';
import type { Settings } from '../../settings/settings.js';
import { BINARY, type Field, structType } from '../../types/data-type.js';
import { vectorFromArrow } from '../../vector/arrow/from-arrow.js';
import { unsupportedArrowType } from '../../vector/arrow/sql-type.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import type { Format } from '../format.js';
import { findStored } from '../matching.js';
import { schemaOfFiles } from '../merge-schemas.js';
import { mismatch, widened } from '../widening.js';
import { storedTypeOf } from './fields.js';
import { openReaders } from './open.js';
import { arrowWriter } from './writer.js';

/** Only a guess, for the optimizer: the footer does not count the rows. */
const BYTES_PER_VALUE = 8;

/** Arrow IPC, as a file (also called Feather) or as a stream. A file is one part. */
export const arrowFormat: Format = {
  inferSchema(files, { files: store, options, settings }) {
    return schemaOfFiles(files, options.flag('mergeSchema') ?? false, settings, async (file) => {
      for await (const { schema } of openReaders(file, store)) {
        return structType(schema.fields.map(inferredField));
      }
      throw new Error('it has no schema');
    });
  },

  inspect(files, schema) {
    const size = files.reduce((sum, file) => sum + file.size, 0);
    const estimatedRowCount = Math.ceil(size / BYTES_PER_VALUE / (schema.fields.length || 1));
    return Promise.resolve({ estimatedRowCount, statistics: [] });
  },

  listParts: () => Promise.resolve([0]),

  async *read({ file, schema, ordinals }, { files, settings }) {
    await files.checkUnchanged(file);
    for await (const reader of openReaders(file, files)) {
      const readers = ordinals.map((at) =>
        columnReader(schema.fields[at], reader.schema, settings),
      );
      for await (const { data, numRows: rowCount } of reader) {
        if (rowCount > 0) yield { columns: readers.map((read) => read(data)), rowCount };
      }
    }
  },

  writer: arrowWriter,
};

/** A column that has no SQL type stands as BINARY, and fails only the queries that read it. */
function inferredField(stored: arrow.Field<arrow.DataType>): Field {
  return { name: stored.name, type: storedTypeOf(stored) ?? BINARY, nullable: true };
}

/** Takes one column from each record batch. One that the file lacks is NULL. */
function columnReader(
  field: Field,
  { fields }: arrow.Schema,
  settings: Settings,
): (records: arrow.Data) => Vector {
  const { name, type } = field;
  const at = findStored(fields, field, 'name', settings);
  if (at < 0) return ({ length }) => constantVector(type, null, length);
  const stored = fields[at] as arrow.Field<arrow.DataType>;
  const storedType = storedTypeOf(stored);
  if (!storedType) throw unsupportedArrowType(stored.type, ` Leave out the column \`${name}\`.`);
  return ({ children }) => {
    const vector = widened(vectorFromArrow(children[at], storedType), type, settings);
    if (!vector) throw mismatch(name, storedType, type);
    return vector;
  };
}
