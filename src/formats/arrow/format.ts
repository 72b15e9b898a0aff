import type { DataType, Field } from 'apache-arrow';
import { structType } from '../../types/data-type.js';
import { vectorFromArrow } from '../../vector/arrow/from-arrow.js';
import { constantVector } from '../../vector/vector.js';
import type { Format } from '../format.js';
import { findStored } from '../matching.js';
import { schemaOfFiles } from '../merge-schemas.js';
import { mismatch, widened } from '../widening.js';
import { storedField } from './fields.js';
import { openReader } from './open.js';
import { arrowWriter } from './writer.js';

/** Only a guess, for the optimizer: the footer does not count the rows. */
const BYTES_PER_VALUE = 8;

/** Arrow IPC, as a file (also called Feather) or as a stream. A file is one part. */
export const arrowFormat: Format = {
  inferSchema(files, { files: store, options, settings }) {
    return schemaOfFiles(files, options.flag('mergeSchema') ?? false, settings, async (file) => {
      const reader = await openReader(file, store);
      const { fields } = reader.schema;
      await reader.cancel();
      return structType(fields.map(storedField));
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
    const reader = await openReader(file, files);
    const stored = reader.schema.fields as Field<DataType>[];
    const wanted = ordinals.map((ordinal) => {
      const field = schema.fields[ordinal];
      const at = findStored(stored, field, 'name', settings);
      return { ...field, at, storedType: at < 0 ? undefined : storedField(stored[at]).type };
    });
    for await (const { data, numRows: rowCount } of reader) {
      if (rowCount === 0) continue;
      const columns = wanted.map(({ name, type, at, storedType }) => {
        if (!storedType) return constantVector(type, null, rowCount);
        const vector = widened(vectorFromArrow(data.children[at], storedType), type, settings);
        if (!vector) throw mismatch(name, storedType, type);
        return vector;
      });
      yield { columns, rowCount };
    }
  },

  writer: arrowWriter,
};
