import {
  containsType,
  type Field,
  isNested,
  isNumeric,
  typeName,
} from '../../../src/types/data-type.js';
import { quoted } from '../names.js';
import type { ColumnProfile, Profile, Row, Table } from './protocol.js';
import { readRows, textRows } from './results.js';
import { spark } from './session.js';
import { taskOptions } from './task.js';

const COMMONEST = 3;
/** Values of these types cannot be grouped. */
const UNGROUPED = new Set(['map', 'variant', 'calendarInterval', 'void']);

export async function profileOf({ sql }: Table): Promise<Profile> {
  const table = spark.table(sql);
  const { fields } = await table.analyze(taskOptions());
  const rowCount = await table.count(taskOptions());
  const columns: ColumnProfile[] = [];
  for (const field of fields) columns.push(await columnProfile(sql, field, rowCount));
  return { rowCount, columns };
}

async function columnProfile(
  table: string,
  field: Field,
  rowCount: number,
): Promise<ColumnProfile> {
  const column = { name: field.name, type: typeName(field.type) };
  const values = `(SELECT t.${quoted(field.name)} AS value FROM ${table} t)`;
  if (containsType(field.type, ({ kind }) => UNGROUPED.has(kind))) {
    const [[count]] = await query(`SELECT count(value) FROM ${values}`);
    return { ...column, nulls: rowCount - Number(count), commonest: [] };
  }
  const bounds = isNested(field.type) ? 'NULL, NULL' : 'min(value), max(value)';
  const average = isNumeric(field.type) ? 'avg(double(value))' : 'NULL';
  const [[count, distinct, least, greatest, mean]] = await query(
    `SELECT count(value), count(DISTINCT value), ${bounds}, ${average} FROM ${values}`,
  );
  const commonest = await query(
    `SELECT value, count(*) FROM ${values} WHERE value IS NOT NULL
     GROUP BY value ORDER BY 2 DESC, 1 LIMIT ${COMMONEST}`,
  );
  return {
    ...column,
    nulls: rowCount - Number(count),
    distinct: Number(distinct),
    least: least ?? undefined,
    greatest: greatest ?? undefined,
    mean: mean === null ? undefined : String(Number(Number(mean).toPrecision(6))),
    commonest: commonest.map(([value, times]) => ({ value: value ?? '', count: Number(times) })),
  };
}

async function query(sql: string): Promise<Row[]> {
  return textRows(await readRows(spark.sql(sql)), 0, COMMONEST);
}
