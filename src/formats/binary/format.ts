import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { schemeOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { BIGINT, BINARY, sameType, STRING, structType, TIMESTAMP } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { batchOf } from '../../vector/build.js';
import type { Format, ReadContext } from '../format.js';

const SCHEMA = structType([
  { name: 'path', type: STRING, nullable: true },
  { name: 'modificationTime', type: TIMESTAMP, nullable: true },
  { name: 'length', type: BIGINT, nullable: true },
  { name: 'content', type: BINARY, nullable: true },
]);
const CONTENT = 3;

/** A row for each file, with its bytes as they are. As in Spark, an empty file has none. */
export const binaryFormat: Format = {
  inferSchema: () => Promise.resolve(SCHEMA),

  inspect(files, schema) {
    if (!sameType(schema, SCHEMA)) {
      throw new SparkError('INVALID_ARGUMENT', 'binaryFile has a schema of its own. Give none.');
    }
    return Promise.resolve({ estimatedRowCount: files.length, statistics: [] });
  },

  listParts: ({ file }) => Promise.resolve(file.size > 0 ? [0] : []),

  async *read({ file, ordinals }, context) {
    const { path, modified = 0, size } = file;
    const content = ordinals.includes(CONTENT) ? await contentOf(file, context) : null;
    const isLocal = !file.contents && schemeOf(path) === undefined;
    const address = isLocal ? `file:${path.replace(/^(?!\/)/, '/')}` : shownPath(path);
    const row: Value[] = [address, Math.floor(modified) * 1000, size, content];
    const types = ordinals.map((ordinal) => SCHEMA.fields[ordinal].type);
    yield batchOf(types, [ordinals.map((ordinal) => row[ordinal])]);
  },

  writer() {
    const message = 'binaryFile can be read, but not written.';
    throw new SparkError('UNSUPPORTED_FEATURE.WRITE_FOR_BINARY_SOURCE', message);
  },
};

async function contentOf(file: DataFile, { files, settings }: ReadContext): Promise<Uint8Array> {
  const key = 'spark.sql.sources.binaryFile.maxLength';
  if (file.size > setting(settings, key)) {
    throw new Error(`it has ${file.size} bytes, and ${key} is ${setting(settings, key)}`);
  }
  await files.checkUnchanged(file);
  return files.readRange(file, 0, file.size);
}
