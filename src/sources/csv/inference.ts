import type { DataFile } from '../../plan/table.js';
import { foldName } from '../../settings/settings.js';
import * as types from '../../types/data-type.js';
import type { DataType, StructType } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { decimalOrDouble, mergeScalarTypes } from '../text/merge-types.js';
import { inferredTimestampTypes, parseIsoDate, parseWrittenDecimal } from '../text/scalars.js';
import { readRecords } from './records.js';
import type { CsvRecord } from './tokenizer.js';
import { fieldParser, nullFilter } from './values.js';

/** The first record gives the columns. With `inferSchema`, every record has a say in the types. */
export async function inferCsvSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<StructType | undefined> {
  const first = await firstRecord(files, context);
  if (!first) return undefined;
  const names = columnNames(first, context);
  const found = names.map(() => types.VOID);
  if (context.options.flag('inferSchema')) {
    for (const file of files)
      await reading(file.path, () => widenTypes(found, file, first, context));
  }
  return types.structType(
    names.map((name, at) => {
      const type = found[at].kind === 'void' ? types.STRING : found[at];
      return { name, type, nullable: true };
    }),
  );
}

async function firstRecord(
  files: readonly DataFile[],
  { options }: ReadContext,
): Promise<CsvRecord | undefined> {
  for (const file of files) {
    const record = await reading(file.path, async () => {
      for await (const records of readRecords(file, options)) return records[0];
      return undefined;
    });
    if (record) return record;
  }
  return undefined;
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
  found: DataType[],
  file: DataFile,
  first: CsvRecord,
  context: ReadContext,
): Promise<void> {
  const textOf = nullFilter(context);
  const widen = typeWidener(context);
  const hasHeader = context.options.flag('header') ?? false;
  // With `multiLine`, Spark passes over each file's first record; without, over each copy of the header.
  let skipsHeader = hasHeader && context.options.flag('multiLine') === true;
  const header = hasHeader && !skipsHeader ? first.text : undefined;
  for await (const records of readRecords(file, context.options, found.length === 1)) {
    for (const { fields, text: whole } of skipsHeader ? records.slice(1) : records) {
      if (whole === header) continue;
      for (let at = Math.min(fields.length, found.length) - 1; at >= 0; at--) {
        const text = textOf(fields[at]);
        if (text !== null && text !== '') found[at] = widen(found[at], text);
      }
    }
    skipsHeader = false;
  }
}

/** Tries the types in Spark's order, starting from the one that the column has shown so far. */
function typeWidener(context: ReadContext): (soFar: DataType, text: string) => DataType {
  const candidate = (type: DataType, parse = fieldParser(type, context)) => ({
    kind: type.kind,
    typeOf: (text: string) => (parse(text) === undefined ? undefined : type),
  });
  const prefersDate = context.options.flag('preferDate') ?? true;
  const candidates = [
    candidate(types.INT),
    candidate(types.BIGINT),
    { kind: 'decimal', typeOf: wholeDecimalType },
    candidate(types.DOUBLE),
    ...(prefersDate ? [candidate(types.DATE, parseIsoDate)] : []),
    ...inferredTimestampTypes(context).map((type) => candidate(type)),
    candidate(types.BOOLEAN),
  ];
  const starts = new Map(candidates.map(({ kind }, at) => [kind, at]));
  return (soFar, text) => {
    if (soFar.kind === 'string') return soFar;
    for (let at = starts.get(soFar.kind) ?? 0; at < candidates.length; at++) {
      const type = candidates[at].typeOf(text);
      if (type) return mergeScalarTypes(soFar, type);
    }
    return types.STRING;
  };
}

/** Only whole numbers are inferred as decimals. A fraction makes a DOUBLE. */
function wholeDecimalType(text: string): DataType | undefined {
  const decimal = parseWrittenDecimal(text);
  return decimal?.scale === 0 ? decimalOrDouble(decimal.precision, 0) : undefined;
}
