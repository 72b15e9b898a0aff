/** ANALYZE TABLE. Its figures are for DESCRIBE to show. */
import { findColumn } from '../../analyzer/writes/column-names.js';
import { givenValues } from '../../analyzer/writes/partition-clause.js';
import type { Statistics, StoredTable, StoredView } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Term } from '../../syntax/expression.js';
import type { Analyze, Properties } from '../../syntax/statement.js';
import { type DataType, type Field, isNested, typeSql } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import { listRelations } from '../listing.js';
import type { StatementRun } from '../statement-run.js';
import { cacheSubjectOf } from './cache.js';
import { namedDatabase } from './databases.js';
import { requirePartitions, rowsIn, textOf } from './partitions.js';
import { redefine } from './targets.js';

/** In bytes, as Spark counts them. Other types of a fixed size have 8. */
const SIZES: Partial<Record<DataType['kind'], number>> = {
  boolean: 1,
  tinyint: 1,
  smallint: 2,
  int: 4,
  float: 4,
  date: 4,
};

export async function analyzeTables(command: Analyze, run: StatementRun): Promise<void> {
  const { target } = command;
  if (!('table' in target)) {
    for (const entry of listRelations(namedDatabase(target.database, run).name, run)) {
      if (entry.kind === 'table') await analyzeTable(entry, command, run);
    }
    return;
  }
  const entry = run.environment.requireRelation(target.table);
  if (entry.kind === 'view') return checkCached(entry, run);
  if (target.partition.length === 0 || command.columns) return analyzeTable(entry, command, run);
  const given = await givenValues(target.partition, entry, run);
  if (given.size > 0) await requirePartitions(given, entry, run);
}

function checkCached(view: StoredView, run: StatementRun): void {
  if (run.state.caches.find(cacheSubjectOf(view, run), run.state.catalog)) return;
  const fault = view.lifetime === 'permanent' ? 'ANALYZE_VIEW' : 'ANALYZE_UNCACHED_TEMP_VIEW';
  const message = `${nameText(view.name)} is a view that is not cached, and has no rows to analyze.`;
  throw new SparkError(`UNSUPPORTED_FEATURE.${fault}`, message);
}

async function analyzeTable(
  table: StoredTable,
  command: Analyze,
  run: StatementRun,
): Promise<void> {
  if (command.noScan) return;
  const { columns: names = [] } = command;
  const columns = names === 'all' ? table.columns : names.map((name) => named(name, table, run));
  const { rowCount } = await measure(
    { rowCount: call('count', { kind: 'star', qualifier: [] }) },
    table,
    run,
  );
  const figures = new Map(Object.entries(table.statistics?.columns ?? {}));
  for (const column of columns) figures.set(column.name, await measureColumn(column, table, run));
  const statistics: Statistics = {
    rowCount: Number(rowCount),
    columns: Object.fromEntries(figures),
  };
  redefine(table, { statistics }, run);
}

function named(name: string, table: StoredTable, { settings }: StatementRun): Field {
  const column = findColumn(table.columns, name, settings);
  if (column) return column;
  throw new SparkError('COLUMN_NOT_FOUND', `${nameText(table.name)} has no column \`${name}\`.`);
}

async function measureColumn(
  { name, type }: Field,
  table: StoredTable,
  run: StatementRun,
): Promise<Properties> {
  if (isNested(type) || type.kind === 'variant') {
    const message = `ANALYZE cannot measure \`${name}\`, of type ${typeSql(type)}.`;
    throw new SparkError('UNSUPPORTED_FEATURE.ANALYZE_UNSUPPORTED_COLUMN_TYPE', message);
  }
  const column: Term = { kind: 'name', parts: [name] };
  const counts = {
    num_nulls: call('count_if', call('isnull', column)),
    distinct_count: { ...call('count', column), distinct: true },
  };
  if (type.kind === 'string' || type.kind === 'binary') {
    const length = call('length', column);
    const lengths = {
      avg_col_len: call('ceil', call('avg', length)),
      max_col_len: call('max', length),
    };
    const fallback = type.kind === 'string' ? '20' : '100';
    const found = await measure({ ...counts, ...lengths }, table, run);
    return { avg_col_len: fallback, max_col_len: fallback, ...found };
  }
  const size = String(
    type.kind === 'decimal' && type.precision > 18 ? 16 : (SIZES[type.kind] ?? 8),
  );
  const range = { min: call('min', column), max: call('max', column) };
  const found = await measure({ ...counts, ...range }, table, run);
  return { avg_col_len: size, max_col_len: size, ...found };
}

/** Leaves out the figures that are NULL. */
async function measure(
  figures: Readonly<Record<string, Term>>,
  table: StoredTable,
  run: StatementRun,
): Promise<Properties> {
  const input = await rowsIn(table, run);
  const plan = await run.analyze({ kind: 'select', input, items: Object.values(figures) });
  const [row] = (await run.collect(plan)).flatMap((batch) => rowsOf(batch));
  return Object.fromEntries(
    Object.keys(figures).flatMap((key, index) => {
      const text = textOf(row[index], outputOf(plan)[index].type, run.settings);
      return text === null ? [] : [[key, text]];
    }),
  );
}

function call(name: string, operand: Term): Term & { kind: 'call' } {
  return { kind: 'call', name: [name], arguments: [operand], operator: true };
}
