import { JsonScanner, OPEN_OBJECT, UNUSUAL } from '../../functions/json/scanner.js';
import {
  type Json,
  type JsonFault,
  type JsonSequence,
  leniencyOf,
  parseJson,
  parseJsonSequence,
} from '../../functions/json/syntax.js';
import { parseModeOf } from '../../functions/records/malformed.js';
import { setting } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import type { ReadContext } from '../format.js';
import { isCompressed, type Stretch, WHOLE_FILE } from '../text/bytes.js';
import { detects, type Remark } from '../text/detection.js';
import {
  CARRIAGE_RETURN,
  countLineBreaks,
  firstLines,
  isBlank,
  LINE_FEED,
  lineSeparatorOf,
  readBlocks,
  readLines,
  readText,
  type TextRecord,
} from '../text/lines.js';
import { divideFile } from '../text/stretches.js';

export interface JsonRecord extends TextRecord {
  /** The record's value, or what is wrong with its syntax. */
  readonly json: Json | string;
}

type OnRemark = (remark: Remark) => void;

/** A larger file is not read into memory unless the option `multiLine` asks for it. */
const MOST_DETECTED_BYTES = 256 * 1024 * 1024;
const USUAL_COMPRESSION = 10;
/** Nothing but opening brackets on the first line, and an indented line under it. */
const INDENTED = /^\s*[[{][[{ ]*[\r\n]+[ \t]+\S/;

const SEQUENCE_READ: Remark = {
  option: 'kindling.csv.detect',
  text: 'values that follow each other in one record are all read (Spark reads only the first)',
};
const SEQUENCE_CUT: Remark = {
  option: 'mode',
  text: 'values that follow the first of a record are left out, as Spark leaves them out',
};
const SPANS_LINES: Remark = { option: 'multiLine', value: 'true', text: 'values span lines' };

/** Some records of a file. */
export interface JsonBlock {
  readonly scanner: JsonScanner;
  /**
   * A line that starts an object is first given to `scan`, which tells where the object ends. If the
   * line ends there too, `onUsual` is called. Every other record is parsed, and goes to `onOther`.
   */
  forEachRecord(
    scan: (start: number) => number,
    onUsual: () => void,
    onOther: (record: JsonRecord) => void,
  ): void;
}

/** A stretch's records: one a line, or with `multiLine` one for the whole file. */
export async function* readJsonBlocks(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
  onRemark: OnRemark = () => undefined,
): AsyncGenerator<JsonBlock> {
  const parse = recordParser(context, onRemark);
  if (context.options.flag('multiLine')) {
    yield* parsedBlocks(parse([{ text: await readText(file, context), line: 1 }]));
    return;
  }
  const mayBeDocument = stretch.start === 0 && (await mayHoldDocuments(file, context));
  const documents = mayBeDocument && documentsOf(await readText(file, context), context, onRemark);
  if (documents) {
    yield* parsedBlocks(documents);
  } else if (lineSeparatorOf(context.options) !== undefined) {
    for await (const lines of readLines(file, stretch, context)) yield* parsedBlocks(parse(lines));
  } else {
    const counter = { line: 1 };
    for await (const bytes of readBlocks(file, stretch, context))
      yield new LineBlock(new JsonScanner(bytes), counter, parse);
  }
}

function* parsedBlocks(records: readonly JsonRecord[]): Generator<JsonBlock> {
  const scanner = new JsonScanner(new Uint8Array(0));
  for (let start = 0; start < records.length; start += BATCH_SIZE) {
    const own = records.slice(start, start + BATCH_SIZE);
    yield { scanner, forEachRecord: (_, __, onOther) => own.forEach(onOther) };
  }
}

class LineBlock implements JsonBlock {
  constructor(
    readonly scanner: JsonScanner,
    private readonly counter: { line: number },
    private readonly parse: ReturnType<typeof recordParser>,
  ) {}

  forEachRecord(...[scan, onUsual, onOther]: Parameters<JsonBlock['forEachRecord']>): void {
    const { scanner, counter } = this;
    const { bytes } = scanner;
    for (let start = 0; start < bytes.length; counter.line++) {
      const first = scanner.afterSpace(start);
      const closed = bytes[first] === OPEN_OBJECT ? scan(first) : UNUSUAL;
      let end = closed === UNUSUAL ? start : scanner.afterSpace(closed);
      if (closed !== UNUSUAL && endsLine(bytes, end)) {
        onUsual();
      } else {
        while (!endsLine(bytes, end)) end++;
        const text = decodeUtf8(bytes.subarray(start, end));
        this.parse([{ text, line: counter.line }]).forEach(onOther);
      }
      start = end + (bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    }
  }
}

function endsLine(bytes: Uint8Array, at: number): boolean {
  return at >= bytes.length || bytes[at] === LINE_FEED || bytes[at] === CARRIAGE_RETURN;
}

function recordParser(context: ReadContext, onRemark: OnRemark) {
  const leniency = leniencyOf(context.options);
  const readsAll = detects(context);
  const isQuiet = !setting(context.settings, 'kindling.csv.detect');
  return (records: readonly TextRecord[]): JsonRecord[] => {
    const parsed: JsonRecord[] = [];
    for (const record of records) {
      if (isBlank(record)) continue;
      const sequence = parseJsonSequence(record.text, leniency);
      const { values, fault } = sequence;
      const { text, line } = record;
      if (values.length === 0) {
        if (fault) parsed.push(brokenRecord(record, fault));
        continue;
      }
      const hasMore = (values.length > 1 || fault) && typeof objectsOf(values[0].json) !== 'string';
      if (hasMore && !isQuiet) onRemark(readsAll ? SEQUENCE_READ : SEQUENCE_CUT);
      if (hasMore && readsAll) for (const each of recordsOf(sequence, record)) parsed.push(each);
      else parsed.push({ text, line, json: values[0].json });
    }
    return parsed;
  };
}

/** A record for each value, and one for the rest of the text if that is broken. */
function recordsOf({ values, fault }: JsonSequence, whole: TextRecord): JsonRecord[] {
  let [line, counted, end] = [whole.line, 0, 0];
  const records = values.map(({ json, start }): JsonRecord => {
    line += countLineBreaks(whole.text.slice(counted, start));
    [counted, end] = [start, start + json.text.length];
    return { text: json.text, line, json };
  });
  if (fault) records.push({ ...brokenRecord(whole, fault), text: whole.text.slice(end) });
  return records;
}

/** Its line is that of the fault. */
function brokenRecord({ text, line }: TextRecord, { expected, position }: JsonFault): JsonRecord {
  const before = text.slice(0, position);
  const column = position - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r'));
  const json = `expected ${expected} near character ${column}`;
  return { text, line: line + countLineBreaks(before), json };
}

export async function divideJsonFile(file: DataFile, context: ReadContext): Promise<Stretch[]> {
  const parts = context.options.flag('multiLine') ? [] : await divideFile(file, context);
  return parts.length > 1 && !(await mayHoldDocuments(file, context)) ? parts : [WHOLE_FILE];
}

/** With `multiLine` unset, a first line that opens a value and stops may start an indented file. */
async function mayHoldDocuments(file: DataFile, context: ReadContext): Promise<boolean> {
  const { options } = context;
  const isUnset = options.flag('multiLine') === undefined && options.text('lineSep') === undefined;
  const size = file.size * (isCompressed(file) ? USUAL_COMPRESSION : 1);
  if (!isUnset || !detects(context) || size > MOST_DETECTED_BYTES) return false;
  const text = (await firstLines(file, context, (line) => !isBlank(line))).at(-1)?.text ?? '';
  return /^\s*[[{]/.test(text) && typeof parseJson(text, leniencyOf(options)) === 'string';
}

/** The values of a text that is nothing but objects and arrays, or is plainly meant to be. */
function documentsOf(
  text: string,
  context: ReadContext,
  onRemark: OnRemark,
): JsonRecord[] | undefined {
  const sequence = parseJsonSequence(text, leniencyOf(context.options));
  const last = sequence.values.at(-1);
  const rest = text.slice(last ? last.start + last.json.text.length : 0);
  const hasJunk = !sequence.fault && !/^[\s,]*$/.test(rest);
  // To drop a broken document would lose the lines of it that Spark can read.
  const keepsBroken = INDENTED.test(text) && parseModeOf(context) === 'PERMISSIVE';
  if ((sequence.fault || hasJunk) && !keepsBroken) return undefined;
  const records = recordsOf(sequence, { text, line: 1 });
  if (hasJunk) {
    const line = 1 + countLineBreaks(text.slice(0, text.length - rest.trimStart().length));
    records.push({ text: rest, line, json: 'expected an object or an array' });
  }
  onRemark(sequence.values.length > 1 ? SEQUENCE_READ : SPANS_LINES);
  return records;
}

/** A record's rows, or what is wrong with it. An array stands for a row for each element. */
export function objectsOf(json: Json | string): readonly Json[] | string {
  if (typeof json === 'string') return json;
  const rows = json.kind === 'array' ? json.items : [json];
  return rows.every(({ kind }) => kind === 'object') ? rows : 'a row must be a JSON object';
}
