import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from '../commands/support.js';
import { newSession } from '../session/support.js';

/** A table in a new folder, with the rows (0, 0), (1, 1), (2, 0) and (3, 1). */
export async function newTable(clauses = '', config = {}) {
  const [spark, path] = [newSession(config), join(newFolder(), 't')];
  const table = `delta.\`${path}\``;
  await spark.sql(
    `CREATE TABLE ${table} USING delta ${clauses} AS SELECT id, id % 2 AS p FROM range(4)`,
  );
  return { spark, path, table };
}

export function actionsOf(path, version) {
  const file = join(path, '_delta_log', `${String(version).padStart(20, '0')}.json`);
  return readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function dataFilesIn(path) {
  return readdirSync(path, { recursive: true }).filter((name) =>
    /^(?!_delta_log).*\.(parquet|bin)$/.test(name),
  );
}
