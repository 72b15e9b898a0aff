import type { DataFrame } from '../../dataframe/data-frame.js';
import type { ActionOptions } from '../../dataframe/results/actions.js';

const NUMERIC = /^(tinyint|smallint|int|bigint|float|double|decimal\(.*)$/;
const WITHOUT_BOUNDS = /^(array<.*|map<.*|struct<.*|variant|binary|void|interval)$/s;

/** A row of statistics for each column, under the names that DuckDB gives them. */
export async function summarized(frame: DataFrame, options?: ActionOptions): Promise<DataFrame> {
  const columns = await frame.dtypes(options);
  const rows = columns.map(([name, type], at) => statisticsOf(name, type, `c${at}`));
  return frame
    .toDF(columns.map((_, at) => `c${at}`))
    .selectExpr(`array(${rows.join(', ')}) AS statistics`)
    .selectExpr('inline(statistics)');
}

function statisticsOf(name: string, type: string, column: string): string {
  const ordered = (sql: string) => (WITHOUT_BOUNDS.test(type) ? 'NULL' : sql);
  const numeric = (sql: string) => (NUMERIC.test(type) ? sql : 'NULL');
  const quartile = (at: number) =>
    numeric(`approx_percentile(${column}, array(0.25, 0.5, 0.75))[${at}]`);
  const statistics = [
    ['column_name', textLiteral(name), 'STRING'],
    ['column_type', textLiteral(type), 'STRING'],
    ['min', ordered(`min(${column})`), 'STRING'],
    ['max', ordered(`max(${column})`), 'STRING'],
    ['approx_unique', ordered(`approx_count_distinct(${column})`), 'BIGINT'],
    ['avg', numeric(`avg(CAST(${column} AS DOUBLE))`), 'DOUBLE'],
    ['std', numeric(`stddev(${column})`), 'DOUBLE'],
    ['q25', quartile(0), 'STRING'],
    ['q50', quartile(1), 'STRING'],
    ['q75', quartile(2), 'STRING'],
    ['count', 'count(1)', 'BIGINT'],
    ['null_percentage', `avg(if(${column} IS NULL, 100, 0))`, 'DECIMAL(5,2)'],
  ];
  const fields = statistics.map(([field, sql, to]) => `'${field}', CAST(${sql} AS ${to})`);
  return `named_struct(${fields.join(', ')})`;
}

/** In hexadecimal, where no setting gives a quote, a backslash or `${…}` a meaning. */
function textLiteral(text: string): string {
  const bytes = [...new TextEncoder().encode(text)];
  return `X'${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}'`;
}
