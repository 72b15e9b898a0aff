import { type Json, type Leniency, leniencyOf, parseJson } from '../../functions/json/syntax.js';
import type { DataFile } from '../../syntax/table.js';
import type { ReadContext } from '../format.js';
import { isCompressed } from '../text/compression.js';
import { detects, type Stretch } from '../text/decode.js';
import { firstLines, isBlank, readLines, readText, type TextRecord } from '../text/lines.js';

export interface JsonRecord extends TextRecord {
  /** The record's value, or what is wrong with its syntax. */
  readonly json: Json | string;
}

/** A larger file is not read into memory unless the option `multiLine` asks for it. */
const MOST_DETECTED_BYTES = 256 * 1024 * 1024;
const USUAL_COMPRESSION = 10;

/** A stretch's records, some at a time: one a line, or with `multiLine` one for the whole file. */
export async function* readRecords(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
): AsyncGenerator<JsonRecord[]> {
  const leniency = leniencyOf(context.options);
  const parsed = (records: readonly TextRecord[]): JsonRecord[] =>
    records
      .filter((record) => !isBlank(record))
      .map(({ text, line }) => ({ text, line, json: parseJson(text, leniency) }));
  if (context.options.flag('multiLine')) {
    yield parsed([{ text: await readText(file, context), line: 1 }]);
    return;
  }
  const mayBeDocument = stretch.start === 0 && (await mayHoldDocuments(file, context));
  const documents = mayBeDocument && documentsOf(await readText(file, context), leniency);
  if (documents) yield documents;
  else for await (const lines of readLines(file, stretch, context)) yield parsed(lines);
}

/** With `multiLine` unset, a first line that opens a value and stops may start an indented file. */
export async function mayHoldDocuments(file: DataFile, context: ReadContext): Promise<boolean> {
  const { options } = context;
  const isUnset = options.flag('multiLine') === undefined && options.text('lineSep') === undefined;
  const size = file.size * (isCompressed(file.path) ? USUAL_COMPRESSION : 1);
  if (!isUnset || !detects(context) || size > MOST_DETECTED_BYTES) return false;
  const text = (await firstLines(file, context, 1, (line) => !isBlank(line))).at(-1)?.text ?? '';
  return /^\s*[[{]/.test(text) && typeof parseJson(text, leniencyOf(options)) === 'string';
}

/** The values of a text, if it is nothing but well-formed objects and arrays. */
function documentsOf(whole: string, leniency: Leniency): JsonRecord[] | undefined {
  const records: JsonRecord[] = [];
  const linesIn = (text: string) => text.match(/\r\n?|\n/g)?.length ?? 0;
  for (let rest = whole, line = 1; ;) {
    const start = rest.search(/\S/);
    if (start < 0) return records;
    const json = '[{'.includes(rest[start]) ? parseJson(rest, leniency) : 'no document';
    if (typeof json === 'string') return undefined;
    line += linesIn(rest.slice(0, start));
    records.push({ text: json.text, line, json });
    line += linesIn(json.text);
    rest = rest.slice(start + json.text.length);
  }
}

/** A record's rows, or what is wrong with it. An array stands for a row for each element. */
export function rowsOf(json: Json | string): readonly Json[] | string {
  if (typeof json === 'string') return json;
  const rows = json.kind === 'array' ? json.items : [json];
  return rows.every(({ kind }) => kind === 'object') ? rows : 'a row must be a JSON object';
}
