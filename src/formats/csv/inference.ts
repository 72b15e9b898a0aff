import { typeWidener } from '../../functions/csv/inference.js';
import { nullFilter } from '../../functions/csv/reading.js';
import { declaredPattern } from '../../functions/records/datetimes.js';
import { foldName } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import {
  type DataType,
  type Field,
  isNumeric,
  STRING,
  structType,
  VOID,
} from '../../types/data-type.js';
import type { Inferred, ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { WHOLE_FILE } from '../text/bytes.js';
import type { Cells } from './cells.js';
import { cellNormalizer, nextNaN, NUMBERS } from './columns.js';
import {
  type CsvDetails,
  type FileReading,
  readingOf,
  readingsByPath,
  withSpellings,
} from './file-reading.js';
import { findLayout } from './find-layout.js';
import type { FoundLayout } from './layout.js';
import { LossWatch, mayBeLossy } from './lossy-cells.js';
import { readLongAt } from './plain-numbers.js';
import { plainReaderOf } from './plain-values.js';
import { firstRecordOf, readCells } from './records.js';
import type { CsvRecord } from './tokenizer.js';

/** The table's first record, and the file that has it. */
interface Start extends FoundLayout {
  readonly file: DataFile;
  readonly record: CsvRecord;
}

/** The first record gives the columns. With `inferSchema`, every record has a say in the types. */
export async function inferCsvSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Inferred | undefined> {
  const start = await startOf(files, context);
  if (!start) return undefined;
  const { options } = context;
  const infersTypes = options.flag('inferSchema') ?? options.flag('autoDetect') ?? false;
  const type = infersTypes ? VOID : STRING;
  const fields = columnNames(start, context).map((name): Field => ({ name, type, nullable: true }));
  const columns = new ColumnTypes(start.record, context);
  const readings: (FileReading | undefined)[] = [];
  const details: CsvDetails = { readings: {}, firstFields: start.record.fields };
  for (const [at, file] of files.entries()) {
    if (!infersTypes && file !== start.file) continue;
    await reading(file.path, async () => {
      const found = await (file === start.file
        ? withSpellings(file, start, fields, context)
        : readingOf(file, fields, { ...context, details }));
      readings[at] = found;
      if (infersTypes) await columns.addFile(file, found);
    });
  }
  const { types } = columns;
  const typeAt = (at: number) => (types[at].kind === 'void' ? STRING : types[at]);
  return {
    ...structType(fields.map((field, at) => ({ ...field, type: typeAt(at) }))),
    details: { ...details, readings: readingsByPath(files, readings) },
  };
}

async function startOf(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Start | undefined> {
  for (const file of files) {
    const found = await reading(file.path, () => findLayout(file, undefined, context));
    const record = await reading(file.path, () => firstRecordOf(file, found.layout, context));
    if (record) return { ...found, file, record };
  }
  return undefined;
}

/** A column with no name is `_c` and its position. Names that repeat get their positions too. */
function columnNames({ record, layout }: Start, context: ReadContext): string[] {
  const trims = context.options.flag('autoDetect') ?? false;
  const names = record.fields
    .map(nullFilter(context))
    .map((name) => (layout.hasHeader ? (name ?? '') : ''))
    .map((name) => (trims ? name.trim() : name));
  const folded = names.map((name) => foldName(name, context.settings));
  return names.map((name, at) => {
    if (name === '') return `_c${at}`;
    return folded.indexOf(folded[at]) === folded.lastIndexOf(folded[at]) ? name : `${name}${at}`;
  });
}

/** The types that the columns have shown so far. */
class ColumnTypes {
  readonly types: DataType[];
  private readonly widenBySpark: (soFar: DataType, text: string) => DataType;
  /** With `autoDetect`, a column stays text where a type would lose something. */
  private readonly losses: readonly LossWatch[];
  private readonly long = new Int32Array(2);

  constructor(
    private readonly first: CsvRecord,
    private readonly context: ReadContext,
  ) {
    this.types = first.fields.map(() => VOID);
    this.widenBySpark = typeWidener(context);
    const hasPattern = declaredPattern('timestamp', context) !== undefined;
    const keepsText = context.options.flag('autoDetect') ?? false;
    this.losses = keepsText ? first.fields.map(() => new LossWatch(hasPattern)) : [];
  }

  async addFile(file: DataFile, { layout, spellings }: FileReading): Promise<void> {
    const { types, context } = this;
    const skipsHeader = layout.hasHeader;
    // Without `multiLine`, Spark also passes over each copy of the header.
    const header = skipsHeader && !layout.multiLine ? this.first.text : undefined;
    const normalizers = types.map((_, column) => cellNormalizer(context, spellings[column]));
    const request = { file, stretch: WHOLE_FILE, layout, width: types.length, skipsHeader };
    for await (const cells of readCells(request, context)) {
      types.forEach((type, column) => {
        if (type.kind === 'string') return;
        normalizers[column](cells, column);
        types[column] = this.widen(cells, column, header);
      });
      if (types.every(({ kind }) => kind === 'string')) return;
    }
  }

  /** A cell that the plain reader of the type so far can read changes nothing, and costs no string. */
  private widen(cells: Cells, column: number, header: string | undefined): DataType {
    const numbers = NUMBERS.subarray(0, cells.rowCount);
    const bounds = cells.column(column);
    const losses = this.losses.at(column);
    const select = (type: DataType): void => {
      // A decimal's digits count even where it fits.
      const readPlain = type.kind === 'decimal' ? undefined : plainReaderOf(type, this.context);
      if (readPlain) readPlain(cells.bytes, bounds, numbers);
      else numbers.fill(NaN);
      for (let at = 0; losses && isNumeric(type) && at < bounds.length; at += 2) {
        if (mayBeLossy(cells.bytes, bounds[at], bounds[at + 1])) numbers[at >> 1] = NaN;
      }
    };
    let type = this.types[column];
    select(type);
    for (let row = nextNaN(numbers, 0); row < numbers.length; row = nextNaN(numbers, row + 1)) {
      const [start, end] = [bounds[2 * row], bounds[2 * row + 1]];
      const mayBeLong = type.kind === 'bigint' && !losses;
      if (mayBeLong && readLongAt(cells.bytes, start, end, this.long, 0)) continue;
      const text = cells.textAt(column, row);
      if (text === null || text === '') continue;
      const inferred = this.widenBySpark(type, text);
      const wider = losses?.isLossy(text, inferred) ? STRING : inferred;
      if (wider === type || cells.recordText(row) === header) continue;
      if (wider.kind === 'string') return wider;
      if (wider.kind !== type.kind) select(wider);
      type = wider;
    }
    return type;
  }
}
