/** Results as files, and as text for the clipboard. No cell becomes a spreadsheet's formula. */
import Papa from 'papaparse';
import type { Prepared } from '../../../src/cli/additions/index.js';
import { jsonText } from '../../../src/cli/formats/json.js';
import { compressionOfName, extensionOf } from '../../../src/codecs/compressed-names.js';
import type { DataFrame } from '../../../src/dataframe/data-frame.js';
import { type QueryResult, startQuery } from '../../../src/dataframe/results/query-result.js';
import { distinctNames } from '../../../src/dataframe/values/to-javascript.js';
import { notImplemented } from '../../../src/errors/spark-error.js';
import { contextOf } from '../../../src/formats/context.js';
import { withoutFormula } from '../../../src/formats/csv/formulas.js';
import { runtime } from '../../../src/platform/index.js';
import { nameOf, schemeOf } from '../../../src/storage/path.js';
import { type Field, isNumeric, structType } from '../../../src/types/data-type.js';
import { applySelection, splitBatch } from '../../../src/vector/reshape.js';
import { BATCH_SIZE } from '../../../src/vector/batch.js';
import type { Area, Row, SavedFormat } from './protocol.js';
import { type KeptResult, type Rows, textRows } from './results.js';
import { report, taskOptions } from './task.js';

const MOST_COPIED_CELLS = 1_000_000;
/** Without it, Excel takes UTF-8 for the computer's own encoding. */
const BYTE_ORDER_MARK = '\ufeff';

type Writer = (result: QueryResult) => AsyncIterable<string | Uint8Array>;

const FORMATS: Record<SavedFormat, { readonly type: string; readonly write: Writer }> = {
  csv: { type: 'text/csv', write: csvFile },
  json: { type: 'application/json', write: jsonFile },
  parquet: { type: 'application/vnd.apache.parquet', write: parquetFile },
};

export function clipboardText(result: KeptResult, area?: Area): string {
  const all = result.schema.fields;
  const whole = { top: 0, bottom: result.rowCount - 1, left: 0, right: all.length - 1 };
  const { top, bottom, left, right } = area ?? whole;
  const fields = all.slice(left, right + 1);
  if ((bottom - top + 1) * fields.length > MOST_COPIED_CELLS || (!area && result.isCut)) {
    const most = MOST_COPIED_CELLS.toLocaleString('en');
    throw new Error(`The clipboard takes up to ${most} cells. Save the result as a file instead.`);
  }
  const rows = textRows(result, top, bottom - top + 1).map((row) => row.slice(left, right + 1));
  return linesOf([...(area ? [] : [headerOf(fields)]), ...guarded(rows, fields)], '\t');
}

/** A result that was cut is run again, so that the file has all its rows. */
export async function fileOf(result: KeptResult, format: SavedFormat): Promise<Blob> {
  return encoded(result.isCut ? await result.frame.act(taskOptions(), startQuery) : result, format);
}

/** `COPY … TO 'path'` gives the file to the browser. */
export async function download(
  frame: DataFrame,
  { path, options }: NonNullable<Prepared['target']>,
): Promise<void> {
  const { format = extensionOf(path), ...others } = options;
  const [other] = Object.keys(others);
  if (other !== undefined) throw notImplemented(`the option ${other} of COPY in the playground`);
  const saved = (Object.keys(FORMATS) as SavedFormat[]).find(
    (each) => each === format.toLowerCase(),
  );
  if (!saved || compressionOfName(path) || schemeOf(path)) {
    throw notImplemented(
      'COPY to anything but a .csv, .json or .parquet download in the playground',
    );
  }
  const blob = await encoded(await frame.act(taskOptions(), startQuery), saved);
  report({ download: { name: nameOf(path), blob } });
}

async function encoded(source: QueryResult | Rows, format: SavedFormat): Promise<Blob> {
  const { type, write } = FORMATS[format];
  async function* batches() {
    for await (const batch of source.batches) {
      for (const piece of splitBatch(applySelection(batch), BATCH_SIZE)) {
        await runtime.nextTurn();
        taskOptions().signal?.throwIfAborted();
        if (piece.rowCount > 0) yield piece;
      }
    }
  }
  const parts: Blob[] = [];
  for await (const part of write({ ...source, batches: batches() }))
    parts.push(new Blob([part.slice()]));
  return new Blob(parts, { type });
}

async function* csvFile(result: QueryResult): AsyncGenerator<string> {
  const { fields } = result.schema;
  yield `${BYTE_ORDER_MARK}${linesOf([headerOf(fields)], ',')}\n`;
  for await (const batch of result.batches) {
    const rows = textRows({ ...result, batches: [batch] }, 0, batch.rowCount);
    yield `${linesOf(guarded(rows, fields), ',')}\n`;
  }
}

/** An array, with an object on each line. */
async function* jsonFile(result: QueryResult): AsyncGenerator<string> {
  let separator = '\n';
  yield '[';
  for await (const lines of jsonText(result)) {
    yield separator + lines.trimEnd().replaceAll('\n', ',\n');
    separator = ',\n';
  }
  yield '\n]\n';
}

async function* parquetFile({
  schema,
  settings,
  batches,
}: QueryResult): AsyncGenerator<Uint8Array> {
  const { parquetWriter } = await import('../../../src/formats/parquet/write/writer.js');
  const names = distinctNames(schema.fields);
  const fields = schema.fields.map((field, at) => ({ ...field, name: names[at] }));
  const writer = await parquetWriter(structType(fields), contextOf({}, settings));
  const encoder = await writer.startFile();
  for await (const batch of batches) yield encoder.push(batch);
  yield encoder.finish();
}

function headerOf(fields: readonly Field[]): Row {
  return fields.map(({ name }) => withoutFormula(name));
}

function guarded(rows: readonly Row[], fields: readonly Field[]): Row[] {
  const isText = fields.map(({ type }) => !isNumeric(type));
  return rows.map((row) =>
    row.map((cell, at) => (cell && isText[at] ? withoutFormula(cell) : cell)),
  );
}

/** A spreadsheet may split on any of the usual separators, so a cell that holds one is quoted. */
function linesOf(rows: readonly Row[], delimiter: string): string {
  const quotes = (cell: string) => (cell === '' && delimiter === ',') || /[;\t]/.test(cell);
  return Papa.unparse([...rows], { delimiter, newline: '\n', quotes });
}
