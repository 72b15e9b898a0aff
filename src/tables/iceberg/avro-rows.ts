/** The rows of an Avro file whose fields have ids: a manifest, a list of them, or a data file. */
import { readContainer } from '../../formats/avro/container.js';
import { fieldIdOf } from '../../formats/matching.js';
import { reading } from '../../formats/read-failure.js';
import type { Datum } from '../../functions/avro/datum.js';
import { type ReadingRules, rowConverter } from '../../functions/avro/reading.js';
import type { AvroType } from '../../functions/avro/schema.js';
import type { Files } from '../../storage/files.js';
import type { Field } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';

const BY_ID: ReadingRules = {
  trustsSchema: true,
  find({ fields }, field) {
    const ids = fields.map(({ properties }) => properties['field-id']);
    if (ids.length > 0 && ids.every((id) => id === undefined))
      throw new Error('it has no field ids');
    return ids.indexOf(fieldIdOf(field));
  },
};

export function converterById(
  schema: AvroType,
  fields: readonly Field[],
): (datum: Datum) => Value[] {
  if (schema.kind !== 'record') throw new Error('its values are not records');
  return rowConverter(schema, fields, BY_ID);
}

/** `fieldsFor` sees the file's key-value metadata. */
export function readAvroRows(
  path: string,
  files: Files,
  fieldsFor: (metadata: ReadonlyMap<string, string>) => readonly Field[],
): Promise<Value[][]> {
  return reading(path, async () => {
    const { header, values } = await readContainer({ path }, files);
    const convert = converterById(header.schema, fieldsFor(header.metadata));
    const rows: Value[][] = [];
    for await (const some of values) rows.push(...some.map(convert));
    return rows;
  });
}
