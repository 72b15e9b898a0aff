import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { RecordContext } from '../../functions/records/options.js';
import { foldName } from '../../settings/settings.js';
import { isNested, structType, type StructType, typeSql } from '../../types/data-type.js';
import { castPrinter } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';
import { readerOf } from '../../vector/access.js';
import { type Batch, BATCH_SIZE, positionsOf, selectColumns } from '../../vector/batch.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { applySelection, takeRows } from '../../vector/reshape.js';
import { partitionFolderName } from './partition-names.js';

/** Rows wait for others of their partition, so that many partitions do not mean tiny files. */
const MOST_WAITING_CELLS = 4_000_000;

/** Divides rows among `key=value` folders. */
export class Partitioning {
  /** The columns that go into the files. */
  readonly fileSchema: StructType;
  private readonly keys: readonly number[];
  private readonly stored: readonly number[];

  constructor(
    private readonly schema: StructType,
    columns: readonly string[],
    private readonly context: RecordContext,
  ) {
    this.keys = columns.map((name) => this.ordinalOf(name));
    this.stored = [...schema.fields.keys()].filter((ordinal) => !this.keys.includes(ordinal));
    this.fileSchema = structType(this.stored.map((ordinal) => schema.fields[ordinal]));
    if (new Set(this.keys).size < columns.length) {
      const message = `A column is named twice among the partition columns ${columns.join(', ')}.`;
      throw new SparkError('COLUMN_ALREADY_EXISTS', message);
    }
    if (columns.length > 0 && this.stored.length === 0) {
      const message = 'Every column is a partition column, which leaves nothing for the files.';
      throw new SparkError('ALL_PARTITION_COLUMNS_NOT_ALLOWED', message);
    }
  }

  folderName(column: string, value: Value): string {
    return this.namer(this.ordinalOf(column))(value);
  }

  /** Each partition's relative folder, with some of its rows. Rows keep their order within one. */
  async *split(
    batches: AsyncIterable<Batch> | Iterable<Batch>,
  ): AsyncGenerator<readonly [string, Batch]> {
    let waiting: Batch[] = [];
    let cells = 0;
    for await (const batch of batches) {
      if (this.keys.length === 0) {
        yield ['', applySelection(batch)];
        continue;
      }
      waiting.push(applySelection(batch));
      cells += batch.rowCount * batch.columns.length;
      if (cells < MOST_WAITING_CELLS) continue;
      yield* this.regroup(waiting);
      [waiting, cells] = [[], 0];
    }
    if (cells > 0) yield* this.regroup(waiting);
  }

  private *regroup(batches: readonly Batch[]): Generator<readonly [string, Batch]> {
    const types = this.schema.fields.map(({ type }) => type);
    const whole = concatenateBatches(types, batches);
    const stored = selectColumns(whole, this.stored);
    for (const [folder, rows] of this.rowsByFolder(whole)) {
      for (let start = 0; start < rows.length; start += BATCH_SIZE) {
        yield [folder, takeRows(stored, Int32Array.from(rows.slice(start, start + BATCH_SIZE)))];
      }
    }
  }

  private rowsByFolder(batch: Batch): Map<string, number[]> {
    const names = this.keys.map((ordinal) => {
      const [read, nameOf] = [readerOf(batch.columns[ordinal]), this.namer(ordinal)];
      const known = new Map<Value, string>();
      return (row: number): string => {
        const value = read(row);
        // A map takes the two zeros for one key.
        if (Object.is(value, -0)) return nameOf(value);
        const name = known.get(value) ?? nameOf(value);
        known.set(value, name);
        return name;
      };
    });
    const groups = new Map<string, number[]>();
    for (const row of positionsOf(batch)) {
      const folder = names.map((nameAt) => nameAt(row)).join('/');
      const rows = groups.get(folder);
      if (rows) rows.push(row);
      else groups.set(folder, [row]);
    }
    return groups;
  }

  private namer(ordinal: number): (value: Value) => string {
    const { name: column, type } = this.schema.fields[ordinal];
    const { options, settings } = this.context;
    const print = castPrinter(type, options.text('timeZone') ?? settings.timeZone, settings.ansi);
    return (value) => partitionFolderName({ column, text: value === null ? null : print(value) });
  }

  private ordinalOf(column: string): number {
    const { fields } = this.schema;
    const fold = (name: string) => foldName(name, this.context.settings);
    const ordinal = fields.findIndex(({ name }) => fold(name) === fold(column));
    if (ordinal < 0) {
      const hint = didYouMean(
        column,
        fields.map(({ name }) => name),
      );
      const message = `There is no column \`${column}\` to partition by.${hint}`;
      throw new SparkError('PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA', message);
    }
    const { type } = fields[ordinal];
    if (isNested(type) || type.kind === 'variant' || type.kind === 'calendarInterval') {
      const message = `The partition column \`${column}\` cannot be of type ${typeSql(type)}.`;
      throw new SparkError('INVALID_PARTITION_COLUMN_DATA_TYPE', message);
    }
    return ordinal;
  }
}
