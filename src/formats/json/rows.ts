/** From the records of a JSON file to batches. */
import { interleaveRows, jsonColumnOf } from '../../functions/json/column-reading.js';
import { type JsonContext, objectConverter } from '../../functions/json/reading.js';
import type { Findings } from '../../functions/records/malformed.js';
import { type Field, STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { flatten } from '../../vector/reshape.js';
import {
  constantVector,
  type StructVector,
  type Vector,
  withChildren,
} from '../../vector/vector.js';
import type { MorselScan, ReadContext } from '../format.js';
import type { Stretch } from '../text/bytes.js';
import { declaredEncoding } from '../text/decode.js';
import { MalformedTally } from '../text/malformed.js';
import { type JsonRecord, objectsOf, readJsonBlocks } from './records.js';

export async function* readJson(
  scan: MorselScan<Stretch>,
  context: ReadContext,
): AsyncGenerator<Batch> {
  const fields = scan.ordinals.map((ordinal) => scan.schema.fields[ordinal]);
  const tally = new MalformedTally(scan, context);
  const jsonContext = {
    ...context,
    keepsSpelling: declaredEncoding(context.options) === undefined,
  };
  const rowsOf = rowMaker(fields, tally, jsonContext);
  const column = jsonColumnOf(structType(fields), jsonContext);
  for await (const block of readJsonBlocks(scan.file, scan.part, context, tally.remark)) {
    const order: number[] = [];
    const others: Value[][] = [];
    let count = 0;
    block.forEachRecord(
      (start) => column.read(block.scanner, start, count++),
      () => order.push(count - 1),
      (record) => {
        for (const row of rowsOf(record)) order.push(~(others.push(row) - 1));
      },
    );
    const usual = withoutCorruptText(column.finish(block.scanner, count) as StructVector, tally);
    await tally.settle();
    if (order.length === 0) continue;
    const rows = flatten(interleaveRows(usual, others, order)) as StructVector;
    yield { columns: rows.children, rowCount: order.length };
  }
}

/** A record may have a key of the corrupt-record column's name, which does not count. */
function withoutCorruptText(rows: StructVector, { corruptPosition }: MalformedTally): Vector {
  if (corruptPosition < 0) return rows;
  return withChildren(
    rows,
    rows.children.with(corruptPosition, constantVector(STRING, null, rows.length)),
  );
}

function rowMaker(fields: readonly Field[], tally: MalformedTally, context: JsonContext) {
  const convert = objectConverter(fields, context);
  return ({ json, text, line }: JsonRecord): Value[][] => {
    const objects = objectsOf(json);
    const isBroken = typeof objects === 'string';
    const findings: Findings = isBroken ? { problem: objects } : {};
    const converted = isBroken ? [undefined] : objects.map((row) => convert(row, findings));
    const { problem } = findings;
    if (problem !== undefined) tally.add(line, problem);
    if (problem !== undefined && tally.mode === 'DROPMALFORMED') return [];
    return converted.map((values) => {
      const row = values ?? fields.map(() => null);
      if (tally.corruptPosition >= 0)
        row[tally.corruptPosition] = problem === undefined ? null : text;
      return row;
    });
  };
}
