import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import type { MorselScan, ReadContext } from '../format.js';
import {
  checkNotOnlyCorruptColumn,
  corruptColumnOf,
  describeMismatch,
  RowCollector,
} from '../text/collector.js';
import { readRecords } from './records.js';
import type { CsvRecord } from './tokenizer.js';
import { fieldParser, nullFilter } from './values.js';

/** Reads a file's fields by position, whatever its header calls them. */
export async function* readCsv(scan: MorselScan, context: ReadContext): AsyncGenerator<Batch> {
  const { schema, ordinals } = scan;
  const stored = schema.fields.filter(({ name }) => name !== corruptColumnOf(context));
  const wanted = ordinals.map((ordinal) => schema.fields[ordinal]);
  checkNotOnlyCorruptColumn(scan, context);
  // Spark looks only at the columns that a query needs, and counts fields only if it needs all.
  const columns = wanted.map((field) => ({
    field,
    position: stored.indexOf(field),
    parse: fieldParser(field.type, context),
  }));
  const { options } = context;
  const prunes = options.flag('columnPruning') ?? options.flag('multiLine') !== true;
  const countsFields = !prunes || stored.every((field) => wanted.includes(field));
  const textOf = nullFilter(context);
  const collector = new RowCollector(scan, context);

  const addRecord = (record: CsvRecord): void => {
    const { fields } = record;
    let problem: string | undefined;
    if (countsFields && fields.length !== stored.length) {
      problem = `it has ${fields.length} fields, and the schema has ${stored.length}`;
    }
    const row: Value[] = [];
    for (const { field, position, parse } of columns) {
      const text = textOf(fields[position] ?? null);
      const value = text === null ? null : parse(text);
      if (value === undefined) problem ??= describeMismatch(`'${text ?? ''}'`, field);
      row.push(value ?? null);
    }
    collector.add(row, record, problem);
  };

  let skipsHeader = context.options.flag('header') ?? false;
  for await (const records of readRecords(scan.file, context.options, stored.length === 1)) {
    (skipsHeader ? records.slice(1) : records).forEach(addRecord);
    skipsHeader = false;
    yield* collector.flush();
  }
}
