import type { DataFile } from '../../plan/table.js';
import type { OptionReader } from '../options.js';
import { readText } from '../text/decode.js';
import { isBlank, readLines, type TextRecord } from '../text/lines.js';
import { type Json, leniencyOf, parseJson } from './syntax.js';

export interface JsonRecord extends TextRecord {
  /** The record's value, or what is wrong with its syntax. */
  readonly json: Json | string;
}

/** A file's records, some at a time: one a line, or with `multiLine` one for the whole file. */
export async function* readRecords(
  file: DataFile,
  options: OptionReader,
): AsyncGenerator<JsonRecord[]> {
  const leniency = leniencyOf(options);
  const read = options.flag('multiLine') ? readWhole : readLines;
  for await (const records of read(file, options)) {
    yield records
      .filter((record) => !isBlank(record))
      .map(({ text, line }) => ({ text, line, json: parseJson(text, leniency) }));
  }
}

async function* readWhole(file: DataFile, options: OptionReader): AsyncGenerator<TextRecord[]> {
  let text = '';
  for await (const chunk of readText(file, options)) text += chunk;
  yield [{ text, line: 1 }];
}

/** A record's rows, or what is wrong with it. An array stands for a row for each element. */
export function rowsOf(json: Json | string): readonly Json[] | string {
  if (typeof json === 'string') return json;
  const rows = json.kind === 'array' ? json.items : [json];
  return rows.every(({ kind }) => kind === 'object') ? rows : 'a row must be a JSON object';
}
