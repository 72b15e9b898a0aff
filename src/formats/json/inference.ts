import { JsonInference } from '../../functions/json/inference.js';
import type { Json } from '../../functions/json/syntax.js';
import { corruptColumnOf, parseModeOf } from '../../functions/records/malformed.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { structType, type StructType } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { WHOLE_FILE } from '../text/bytes.js';
import { malformedRecord } from '../text/malformed.js';
import { readJsonRecords, objectsOf } from './records.js';

/** The union of all records' fields, in the order of their names. */
export async function inferJsonSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<StructType | undefined> {
  let isEmpty = true as boolean;
  const inference = new JsonInference(context);
  const mode = parseModeOf(context);
  const addFile = async (file: DataFile): Promise<void> => {
    for await (const records of readJsonRecords(file, WHOLE_FILE, context)) {
      for (const { json, line } of records) {
        isEmpty = false;
        const rows = objectsOf(withoutNulls(json));
        if (typeof rows !== 'string') rows.forEach((row) => inference.add(row));
        else if (mode === 'FAILFAST') throw malformedRecord(file, line, rows);
        else if (mode === 'PERMISSIVE') inference.addTextField(corruptColumnOf(context));
      }
    }
  };
  for (const file of files) await reading(file.path, () => addFile(file));
  return isEmpty ? undefined : structType(inference.fields());
}

/** A `null` in the place of a row is malformed when read, but says nothing of the schema. */
function withoutNulls(json: Json | string): Json | string {
  if (typeof json === 'string') return json;
  const items = json.kind === 'array' ? json.items : [json];
  return { kind: 'array', text: json.text, items: items.filter(({ kind }) => kind !== 'null') };
}
