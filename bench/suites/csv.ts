import { queryData } from '../data.js';
import { type Query, quoted } from '../engine.js';
import { eventsSql } from './mixed.js';

/** This many rows make a file of 128 MB. */
const ROW_COUNT = 1_180_000;

/** Loads a CSV file into memory, with its types inferred. */
export async function csvQuery(): Promise<Query> {
  const rows = `SELECT * EXCLUDE (payload) REPLACE (moment::DATE AS moment) FROM (${eventsSql(ROW_COUNT)})`;
  const path = quoted(await queryData('events.csv', rows), "'");
  const check =
    'SELECT count(*), sum(many), max(wide), max(weight), max(url), max(moment) FROM loaded';
  return {
    name: 'load',
    sql: `CREATE OR REPLACE TEMP VIEW loaded USING csv OPTIONS (path ${path}, header true, inferSchema true);
      CACHE TABLE loaded;
      ${check}`,
    duckdb: `CREATE OR REPLACE TABLE loaded AS FROM read_csv(${path});
      ${check}`,
  };
}
