import { JsonInference, type JsonShape } from '../../functions/json/inference.js';
import type { Json } from '../../functions/json/syntax.js';
import { corruptColumnOf, parseModeOf } from '../../functions/records/malformed.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { structType, type StructType } from '../../types/data-type.js';
import { contextOf, type PlainContext, plainContextOf } from '../context.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { TaskQueue } from '../task-queue.js';
import type { Stretch } from '../text/bytes.js';
import { lineInFile, malformedRecord } from '../text/malformed.js';
import { LEAST_BYTES_TO_SHARE } from '../text/stretches.js';
import { divideJsonFile, type JsonRecord, objectsOf, readJsonBlocks } from './records.js';

interface StretchInput extends PlainContext {
  readonly file: DataFile;
  readonly stretch: Stretch;
}

/** The union of all records' fields, in the order of their names. */
export async function inferJsonSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<StructType | undefined> {
  const size = files.reduce((total, file) => total + file.size, 0);
  const leastToShare = size >= LEAST_BYTES_TO_SHARE ? 1 : Infinity;
  const queue = new TaskQueue(
    { name: 'inferJson', run: inferJsonStretch, leastToShare },
    context.settings,
  );
  const inference = new JsonInference(context);
  let isEmpty = true as boolean;
  const merge = (shape: JsonShape | undefined) => {
    if (shape) inference.merge(shape);
    isEmpty &&= !shape;
  };
  for (const file of files) {
    for (const stretch of await reading(file.path, () => divideJsonFile(file, context)))
      (await queue.add({ ...plainContextOf(context), file, stretch })).forEach(merge);
  }
  (await queue.finish()).forEach(merge);
  return isEmpty ? undefined : structType(inference.fields());
}

/** Gives nothing for a stretch that has no records. */
export function inferJsonStretch(input: StretchInput): Promise<JsonShape | undefined> {
  const { file, stretch } = input;
  const context = contextOf(input.options, input.settings);
  const inference = new JsonInference(context);
  const mode = parseModeOf(context);
  let isEmpty = true as boolean;
  let fault: { line: number; problem: string } | undefined;
  const add = ({ json, line }: JsonRecord): void => {
    isEmpty = false;
    const rows = objectsOf(withoutNulls(json));
    if (typeof rows !== 'string') rows.forEach((row) => inference.add(row));
    else if (mode === 'FAILFAST') fault ??= { line, problem: rows };
    else if (mode === 'PERMISSIVE') inference.addTextField(corruptColumnOf(context));
  };
  return reading(file.path, async () => {
    for await (const block of readJsonBlocks(file, stretch, context)) {
      block.forEachRecord(
        (start) => inference.skipKnown(block.scanner, start),
        () => undefined,
        add,
      );
      if (!fault) continue;
      const line = await lineInFile({ file, from: stretch.start, line: fault.line }, context);
      throw malformedRecord(file, line, fault.problem);
    }
    return isEmpty ? undefined : inference.shape;
  });
}

/** A `null` in the place of a row is malformed when read, but says nothing of the schema. */
function withoutNulls(json: Json | string): Json | string {
  if (typeof json === 'string') return json;
  const items = json.kind === 'array' ? json.items : [json];
  return { kind: 'array', text: json.text, items: items.filter(({ kind }) => kind !== 'null') };
}
