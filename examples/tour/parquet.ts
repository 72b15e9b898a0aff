/** Parquet files, save modes and partitioned folders. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readStaff, spark } from './setup.js';

const staff = readStaff();
const folder = mkdtempSync(join(tmpdir(), 'kindling-tour-'));
try {
  const parquet = join(folder, 'parquet');
  await staff.write.parquet(parquet);
  await staff.filter('age = 27').write.mode('overwrite').parquet(parquet);
  await staff.filter('age > 50').write.mode('append').parquet(parquet);
  await staff.write.mode('ignore').parquet(parquet);
  await spark.read.parquet(parquet).orderBy('name').show();

  // A folder for each value, such as team=Sales/age=27. Those columns come back last.
  await staff.write.partitionBy('team', 'age').parquet(join(folder, 'by-team'));
  await spark.read.parquet(join(folder, 'by-team')).filter("team = 'Sales'").orderBy('name').show();
} finally {
  rmSync(folder, { recursive: true });
}
