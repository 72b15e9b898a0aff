/** The session and the data that the tour's programs share. */
import { fileURLToPath } from 'node:url';
import { type DataFrame, SparkSession } from 'kindling-sql';

export const spark = SparkSession.builder()
  .appName('tour')
  .master('local[*]')
  .config('spark.sql.session.timeZone', 'UTC')
  // Spark's tuning settings are accepted, and have no effect.
  .config('spark.sql.shuffle.partitions', 8)
  .config('spark.sql.adaptive.enabled', true)
  .getOrCreate();

export function dataFile(name: string): string {
  return fileURLToPath(new URL(`data/${name}`, import.meta.url));
}

/** name, age, team, salary, hired. One age is NULL. */
export function readStaff(): DataFrame {
  return spark.read.csv(dataFile('staff.csv'), {
    header: true,
    inferSchema: true,
    nullValue: 'NA',
  });
}

/** shop, tea, day, cups, price. */
export function readOrders(): DataFrame {
  return spark.read.csv(dataFile('orders.csv'), { header: true, inferSchema: true });
}
