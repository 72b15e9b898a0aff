import { typeWidener } from '../../functions/csv/inference.js';
import { nullFilter } from '../../functions/csv/reading.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import { warn } from '../../platform/index.js';
import { foldName } from '../../settings/settings.js';
import { type DataType, type Field, STRING, structType, VOID } from '../../types/data-type.js';
import type { Inferred, ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { WHOLE_FILE } from '../text/decode.js';
import type { Cells } from './cells.js';
import { cellNormalizer, nextNaN, NUMBERS } from './columns.js';
import { layoutOf } from './layout.js';
import { readLongAt } from './plain-numbers.js';
import { plainReaderOf } from './plain-values.js';
import { firstRecordOf, readCells } from './records.js';
import { type Spellings, surveySpellings } from './spelling-survey.js';
import type { CsvRecord, Layout } from './tokenizer.js';

interface Start {
  readonly file: DataFile;
  readonly layout: Layout;
  readonly record: CsvRecord;
}

/** The first record gives the columns. With `inferSchema`, every record has a say in the types. */
export async function inferCsvSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Inferred | undefined> {
  const start = await startOf(files, context);
  if (!start) return undefined;
  warnOfTitle(start);
  const names = columnNames(start.record, context);
  const fields = names.map((name): Field => ({ name, type: VOID, nullable: true }));
  const types = names.map(() => VOID);
  let spellings: Spellings = [];
  if (context.options.flag('inferSchema')) {
    if (infersSpellings(start.layout, context)) {
      const { file, layout } = start;
      spellings = await reading(file.path, () => surveySpellings(file, layout, fields, context));
    }
    for (const file of files) {
      await reading(file.path, () => widenTypes(types, file, start.record, spellings, context));
    }
  }
  const typeAt = (at: number) => (types[at].kind === 'void' ? STRING : types[at]);
  return {
    ...structType(fields.map((field, at) => ({ ...field, type: typeAt(at) }))),
    details: spellings.map((spelling, at) => (typeAt(at).kind === 'string' ? undefined : spelling)),
  };
}

async function startOf(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Start | undefined> {
  for (const file of files) {
    const layout = await reading(file.path, () => layoutOf(file, context));
    const record = await reading(file.path, () => firstRecordOf(file, layout, context));
    if (record) return { file, layout, record };
  }
  return undefined;
}

function warnOfTitle({ file, layout, record }: Start): void {
  if (!layout.hasTitle) return;
  warn(
    `The header of ${shownPath(file.path)} is taken to be line ${record.line}, under a title. ` +
      'To read the file as Spark does, set kindling.csv.detect to false.',
  );
}

/** Spark leaves `25/12/2024` a STRING, and queries count on that wherever it can read the file. */
function infersSpellings({ dialect, preambleLines }: Layout, { options }: ReadContext): boolean {
  const isDeclared = (options.text('sep') ?? options.text('delimiter')) !== undefined;
  const isForeign = preambleLines > 0 || (dialect.separator !== ',' && !isDeclared);
  return options.flag('inferSpellings') ?? (isForeign || options.text('decimalMark') !== undefined);
}

/** A column with no name is `_c` and its position. Names that repeat get their positions too. */
function columnNames({ fields }: CsvRecord, context: ReadContext): string[] {
  const hasHeader = context.options.flag('header') ?? false;
  const names = fields.map(nullFilter(context)).map((name) => (hasHeader ? (name ?? '') : ''));
  const folded = names.map((name) => foldName(name, context.settings));
  return names.map((name, at) => {
    if (name === '') return `_c${at}`;
    return folded.indexOf(folded[at]) === folded.lastIndexOf(folded[at]) ? name : `${name}${at}`;
  });
}

async function widenTypes(
  types: DataType[],
  file: DataFile,
  first: CsvRecord,
  spellings: Spellings,
  context: ReadContext,
): Promise<void> {
  const { options } = context;
  const layout = await layoutOf(file, context, types.length === 1);
  // With `multiLine`, Spark passes over each file's first record; without, over each copy of the header.
  const skipsHeader = options.flag('header') === true && options.flag('multiLine') === true;
  const header = options.flag('header') && !skipsHeader ? first.text : undefined;
  const widen = columnWidener(header, context);
  const normalizers = types.map((_, column) => cellNormalizer(context, spellings[column]));
  const request = { file, stretch: WHOLE_FILE, layout, width: types.length, skipsHeader };
  for await (const cells of readCells(request, context)) {
    types.forEach((type, column) => {
      if (type.kind === 'string') return;
      normalizers[column](cells, column);
      types[column] = widen(type, cells, column);
    });
    if (types.every(({ kind }) => kind === 'string')) return;
  }
}

/** A cell that the plain reader of the type so far can read changes nothing, and costs no string. */
function columnWidener(header: string | undefined, context: ReadContext) {
  const widen = typeWidener(context);
  const long = new Int32Array(2);
  return (soFar: DataType, cells: Cells, column: number): DataType => {
    const numbers = NUMBERS.subarray(0, cells.rowCount);
    const bounds = cells.column(column);
    const sift = (type: DataType): void => {
      // A decimal's digits count even where it fits.
      const readPlain = type.kind === 'decimal' ? undefined : plainReaderOf(type, context);
      if (readPlain) readPlain(cells.bytes, bounds, numbers);
      else numbers.fill(NaN);
    };
    let type = soFar;
    sift(type);
    for (let row = nextNaN(numbers, 0); row < numbers.length; row = nextNaN(numbers, row + 1)) {
      const [start, end] = [bounds[2 * row], bounds[2 * row + 1]];
      if (type.kind === 'bigint' && readLongAt(cells.bytes, start, end, long, 0)) continue;
      const text = cells.textAt(column, row);
      const wider = text === null || text === '' ? type : widen(type, text);
      if (wider === type || cells.recordText(row) === header) continue;
      if (wider.kind === 'string') return wider;
      if (wider.kind !== type.kind) sift(wider);
      type = wider;
    }
    return type;
  };
}
