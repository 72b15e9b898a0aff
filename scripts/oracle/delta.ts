/** Real Delta Lake, as an oracle. Its jars come from Maven Central the first time. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPySpark } from './install.js';
import { RealSpark } from './real-spark.js';

const VERSION = '4.1.0';
const ARTIFACTS = ['delta-spark_4.1_2.13', 'delta-storage', 'delta-kernel-api'];
const JARS = fileURLToPath(new URL('../../.oracle/delta', import.meta.url));

/** The path of each jar. */
export function installDelta(): string[] {
  return ARTIFACTS.map((artifact) => {
    const jar = join(JARS, `${artifact}-${VERSION}.jar`);
    if (existsSync(jar)) return jar;
    const wanted = [`-Dartifact=io.delta:${artifact}:${VERSION}`, `-DoutputDirectory=${JARS}`];
    execFileSync('mvn', ['-q', '-B', 'dependency:copy', ...wanted], { stdio: 'inherit' });
    return jar;
  });
}

/** Later releases of Spark 4.1 lack classes that Delta's jars call. */
function installDeltaPython(): string {
  return installPySpark(`pyspark==${VERSION}`, 'delta/venv');
}

/** Gives a Python that has `deltalake`, the second reader. */
export function installDeltalake(): string {
  const python = installDeltaPython();
  if (spawnSync(python, ['-c', 'import deltalake']).status === 0) return python;
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', 'deltalake==1.*'], { stdio: 'inherit' });
  return python;
}

/** For many statements on tiny tables. */
const LEAN_SETTINGS = {
  'spark.master': 'local[1]',
  'spark.driver.memory': '2g',
  'spark.driver.extraJavaOptions':
    '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=400m -XX:+UseSerialGC -Xmn512m',
  'spark.databricks.delta.snapshotPartitions': '1',
  'spark.sql.shuffle.partitions': '1',
  // VACUUM would list a folder in ten thousand tasks.
  'spark.sql.sources.parallelPartitionDiscovery.parallelism': '1',
  'spark.sql.adaptive.enabled': 'false',
  'spark.sql.codegen.wholeStage': 'false',
  'spark.sql.codegen.cache.maxEntries': '5000',
};

export function startRealDelta(tuning: Record<string, string> = LEAN_SETTINGS): RealSpark {
  return new RealSpark(installDeltaPython(), {
    ...tuning,
    'spark.driver.extraClassPath': installDelta().join(':'),
    'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
  });
}
