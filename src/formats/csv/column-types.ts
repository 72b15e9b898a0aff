/** Finding the types of a CSV table's columns, from all its records. */
import { typeWidener } from '../../functions/csv/inference.js';
import { declaredPattern } from '../../functions/records/datetimes.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { type DataType, isNumeric, sameType, STRING, VOID } from '../../types/data-type.js';
import { readLongAt } from '../../types/plain-numbers.js';
import { contextOf, type PlainContext, plainContextOf } from '../context.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { TaskQueue } from '../task-queue.js';
import { type Stretch, WHOLE_FILE } from '../text/bytes.js';
import { LEAST_BYTES_TO_SHARE } from '../text/stretches.js';
import { Cells } from './cells.js';
import { cellNormalizer, nextNaN, NUMBERS } from './columns.js';
import type { FileReading } from './file-reading.js';
import { LossWatch, mayBeLossy } from './lossy-cells.js';
import { plainReaderOf } from './plain-values.js';
import { divideCsvFile, readCells } from './records.js';
import type { CsvRecord } from './tokenizer.js';

interface StretchInput extends PlainContext {
  readonly file: DataFile;
  readonly stretch: Stretch;
  readonly reading: FileReading;
  readonly first: CsvRecord;
  /** As far as they were known when the task was made. */
  readonly types: readonly DataType[];
}

interface StretchResult {
  readonly input: StretchInput;
  readonly types: readonly DataType[];
}

/**
 * A column's type depends on the order of its values. So a thread starts a stretch from the types
 * that are known by then, and the stretch is done again if an earlier one turns out to change them.
 */
export class TypeSurvey {
  readonly #columns: ColumnTypes;
  readonly #queue: TaskQueue<StretchInput, StretchResult> | undefined;

  constructor(
    private readonly first: CsvRecord,
    files: readonly DataFile[],
    private readonly context: ReadContext,
  ) {
    this.#columns = new ColumnTypes(first, context);
    const isLarge = files.reduce((total, file) => total + file.size, 0) >= LEAST_BYTES_TO_SHARE;
    const kind = {
      name: 'inferCsv',
      run: inferCsvStretch,
      leastToShare: isLarge ? 2 : Infinity,
    } as const;
    // What `autoDetect` watches for is remembered from one stretch to the next.
    if (!context.options.flag('autoDetect')) this.#queue = new TaskQueue(kind, context.settings);
  }

  async addFile(file: DataFile, reading: FileReading): Promise<void> {
    const { first, context } = this;
    const stretches = this.#queue ? await divideCsvFile(file, reading, context) : [WHOLE_FILE];
    for (const stretch of stretches) {
      const types = [...this.#columns.types];
      const input = { ...plainContextOf(context), file, stretch, reading, first, types };
      if (this.#queue) await this.#accept(await this.#queue.add(input));
      else await this.#columns.addStretch(input);
    }
  }

  async finish(): Promise<readonly DataType[]> {
    await this.#accept((await this.#queue?.finish()) ?? []);
    return this.#columns.types;
  }

  async #accept(results: readonly StretchResult[]): Promise<void> {
    const { types } = this.#columns;
    for (const result of results) {
      const isCurrent = result.input.types.every((type, at) => sameType(type, types[at]));
      const own = isCurrent ? result : await inferCsvStretch({ ...result.input, types });
      own.types.forEach((type, at) => (types[at] = type));
    }
  }
}

export async function inferCsvStretch(input: StretchInput): Promise<StretchResult> {
  const columns = new ColumnTypes(input.first, contextOf(input.options, input.settings));
  input.types.forEach((type, at) => (columns.types[at] = type));
  await reading(input.file.path, () => columns.addStretch(input));
  return { input, types: columns.types };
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

  async addStretch({ file, stretch, reading }: StretchInput): Promise<void> {
    const { layout, spellings } = reading;
    const { types, context } = this;
    if (types.every(({ kind }) => kind === 'string')) return;
    const skipsHeader = layout.hasHeader;
    // Without `multiLine`, Spark also passes over each copy of the header.
    const header = skipsHeader && !layout.multiLine ? this.first.text : undefined;
    const normalizers = types.map((_, column) => cellNormalizer(context, spellings[column]));
    const request = { file, stretch, layout, width: types.length, skipsHeader };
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
