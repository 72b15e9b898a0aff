/**
 * Programs that run both here and in PySpark (`npm run oracle:dataframes`). Each gets a session and
 * the API as arguments and imports nothing, so it runs against any kind of session.
 */
import columns from './columns.js';
import expressions from './expressions.js';
import functions from './functions.js';
import groups from './groups.js';
import joins from './joins.js';
import rows from './rows.js';
import statistics from './statistics.js';

const AREAS = { columns, expressions, functions, groups, joins, rows, statistics };

export const PROGRAMS = Object.fromEntries(
  Object.entries(AREAS).flatMap(([area, programs]) =>
    Object.entries(programs).map(([name, program]) => [`${area}: ${name}`, program]),
  ),
);

const TABLES = {
  staff: `VALUES (1, 'Ada', 10, 36, 5200.5D), (2, 'Bo', 20, 25, 3100D), (3, 'Cy', 10, NULL, 4100D),
    (4, 'Di', NULL, 41, NULL), (5, 'Ed', 30, 25, 3100D) AS t(id, name, dept, age, pay)`,
  depts: `VALUES (10, 'tools'), (20, 'sales'), (40, 'legal') AS t(dept, title)`,
  sales: `VALUES ('north', 'tea', DATE '2024-01-01', 3, 2.50), ('north', 'tea', DATE '2024-01-02', 5, 2.75),
    ('north', 'jam', DATE '2024-01-02', 1, 4.00), ('south', 'tea', DATE '2024-01-01', 7, 2.40),
    ('south', NULL, DATE '2024-01-05', NULL, 1.10), ('south', 'jam', DATE '2024-01-09', 2, 4.20)
    AS t(store, item, day, qty, price)`,
  gaps: `VALUES (1, 1.5D, 'a', true), (NULL, double('NaN'), 'b', NULL), (3, NULL, NULL, false),
    (NULL, NULL, NULL, NULL) AS t(n, x, s, b)`,
  nested: `VALUES (1, array(3, 1, 2), map('a', 1), named_struct('city', 'Oslo', 'geo', named_struct('x', 1, 'y', 2))),
    (2, array(), map('b', 2, 'a', NULL), NULL) AS t(id, list, dict, home)`,
};

/** The API, with a DataFrame for each table that the program asks for. */
export function withTables(api) {
  const all = { ...api };
  for (const [name, values] of Object.entries(TABLES)) {
    Object.defineProperty(all, name, { get: () => api.spark.sql(`SELECT * FROM ${values}`) });
  }
  return all;
}
