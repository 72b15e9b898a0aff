/** Reads a table or a query through a cursor, a batch at a time. */
import type { FieldDef } from 'pg';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { checkNames, nullableStruct } from '../../formats/schema.js';
import { invalidOption, type OptionReader } from '../../functions/records/options.js';
import { parseSchema } from '../../parser/parse.js';
import { setting } from '../../settings/settings.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import type { Field } from '../../types/data-type.js';
import { structType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import { type Batch, BATCH_SIZE } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import type { TableAddress } from '../address.js';
import { contextOfScan, type SnapshotScan } from '../kind.js';
import { sourceColumnsOf, type SourceColumn, typeOfColumn } from './columns.js';
import { Conditions } from './conditions.js';
import { Connection } from './connection.js';
import { findNamed, quoteName, requireNamed } from './names.js';
import { type RangeCuts, partitioningOf } from './partitions.js';
import { columnParser } from './read-values.js';

interface Details {
  /** One for each field of the table's schema. */
  readonly columns: readonly SourceColumn[];
  readonly partitioning?: RangeCuts;
  readonly isUtf8: boolean;
}

/** A given schema picks columns by name, and `customSchema` only changes types. */
export async function jdbcSnapshot(address: TableAddress, context: ReadContext): Promise<Snapshot> {
  const { options, settings } = context;
  const everything = selectFrom('*', options);
  const wallClock = prefersNtz(context) ? TIMESTAMP_NTZ : TIMESTAMP;
  const customText = options.text('customSchema');
  const custom = customText ? parseSchema(customText, settings).fields : [];

  return Connection.during(context, async (connection) => {
    const name = `${options.text('dbtable') ?? 'a query'} in ${connection.url}`;
    await connection.run('BEGIN READ ONLY');
    const { fields } = await connection.run(`${everything} LIMIT 0`);
    const columns = await sourceColumnsOf(fields, connection);
    const stored = columns.map((column): Field => {
      return { name: column.name, type: typeOfColumn(column, wallClock), nullable: true };
    });
    checkNames(structType(stored), name, settings);
    const chosen =
      address.schema?.fields ??
      stored.map((it) => ({ ...it, type: (findNamed(custom, it.name, settings) ?? it).type }));
    const details: Details = {
      columns: chosen.map((field) => requireNamed(columns, field.name, name, settings)),
      partitioning: partitioningOf(stored, context),
      isUtf8: (await connection.ask('SHOW server_encoding')) === 'UTF8',
    };
    const plan = await connection.ask(`EXPLAIN ${everything}`);
    const estimatedRowCount = Number(/ rows=(\d+) width=\d+\)$/.exec(plan ?? '')?.[1] ?? 0);
    const schema = nullableStruct(structType(chosen));
    const source = { format: 'jdbc', options: address.options, estimatedRowCount, details };
    return { name, schema, storage: { kind: 'external', ...source, statistics: [] } };
  });
}

export function jdbcSplits(scan: SnapshotScan): Promise<number[]> {
  const cuts = (contextOfScan(scan).details as Details).partitioning?.cuts ?? [];
  return Promise.resolve(Array.from({ length: cuts.length + 1 }, (_, split) => split));
}

export async function* readJdbcSplit(split: number, scan: SnapshotScan): AsyncGenerator<Batch> {
  const context = contextOfScan(scan);
  const { options, settings } = context;
  const columns = scan.ordinals.map((ordinal) => (context.details as Details).columns[ordinal]);
  const fields = scan.ordinals.map((ordinal) => scan.snapshot.schema.fields[ordinal]);
  const conditions = conditionsOf(split, scan, context);
  const select = selectFrom(columns.map(({ name }) => quoteName(name)).join(', '), options);
  const fetchSize = fetchSizeOf(options);

  const connection = await Connection.open(context);
  try {
    const parsers = columns.map((it, at) => columnParser(it, fields[at], connection, settings));
    await connection.run('BEGIN READ ONLY');
    // Plan for all the rows, and not for the first few.
    await connection.run('SET LOCAL cursor_tuple_fraction = 1');
    const cursor = `DECLARE scan NO SCROLL CURSOR FOR ${select} ${conditions.clause}`;
    await connection.run(cursor, conditions.values);
    for (let rowCount = fetchSize; rowCount === fetchSize;) {
      const { rows, fields: sent } = await connection.run(`FETCH ${fetchSize} FROM scan`);
      checkUnchanged(columns, sent);
      const vectors = parsers.map((parse, at) =>
        vectorOf(
          fields[at].type,
          rows.map((row) => row[at]).map((text) => (text === null ? null : parse(text))),
        ),
      );
      rowCount = rows.length;
      if (rowCount > 0) yield { columns: vectors, rowCount };
    }
  } finally {
    await connection.close();
  }
}

/** As in Spark, `dbtable`, `query` and `prepareQuery` are SQL. A line break ends any comment. */
function selectFrom(list: string, options: OptionReader): string {
  const [table, query] = [options.text('dbtable')?.trim(), options.text('query')?.trim()];
  if (!table === !query) {
    throw new SparkError('INVALID_OPTIONS', 'Give one of the options dbtable and query.');
  }
  const source = query ? `(${query}\n) AS query` : table;
  return `${options.text('prepareQuery') ?? ''}\nSELECT ${list} FROM ${source}\n`;
}

function conditionsOf(
  split: number,
  scan: SnapshotScan,
  { details, options }: ReadContext,
): Conditions {
  const { columns, partitioning, isUtf8 } = details as Details;
  const conditions = new Conditions(isUtf8);
  for (const filter of options.flag('pushDownPredicate') === false ? [] : scan.filters) {
    conditions.addFilter(
      columns[filter.ordinal],
      scan.snapshot.schema.fields[filter.ordinal],
      filter,
    );
  }
  if (partitioning) {
    const { column, type, cuts } = partitioning;
    conditions.addRange(column, type, cuts[split - 1], cuts[split]);
  }
  return conditions;
}

function fetchSizeOf(options: OptionReader): number {
  const size = options.integer('fetchsize') ?? 0;
  if (size < 0) throw invalidOption('fetchsize', String(size), 'zero or more');
  return size === 0 ? BATCH_SIZE : Math.min(size, 2 ** 31 - 1);
}

function prefersNtz({ options, settings }: ReadContext): boolean {
  const isDefault = setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ';
  return options.flag('preferTimestampNTZ') ?? isDefault;
}

function checkUnchanged(columns: readonly SourceColumn[], sent: readonly FieldDef[]): void {
  const changed = columns.find(
    ({ typeId, modifier }, at) =>
      sent[at].dataTypeID !== typeId || sent[at].dataTypeModifier !== modifier,
  );
  if (!changed) return;
  const message = `The type of \`${changed.name}\` has changed since its table was opened. Read it again.`;
  throw new SparkError('FAILED_JDBC.UNCLASSIFIED', message);
}
