import { notImplemented, SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { Format } from './format.js';

/** Each format loads, with its libraries, on first use. */
const FORMATS = new Map<string, () => Promise<Format>>([
  ['csv', async () => (await import('./csv/format.js')).csvFormat],
  ['json', async () => (await import('./json/format.js')).jsonFormat],
  ['parquet', async () => (await import('./parquet/format.js')).parquetFormat],
]);

const OTHER_SPARK_FORMATS = ['avro', 'binaryfile', 'delta', 'jdbc', 'orc', 'text', 'xml'];

export function loadFormat(name: string): Promise<Format> {
  const key = name.toLowerCase();
  const load = FORMATS.get(key);
  if (load) return load();
  if (OTHER_SPARK_FORMATS.includes(key)) throw notImplemented(`reading the ${key} format`);
  const message = `There is no format named '${name}'.${didYouMean(name, FORMATS.keys())}`;
  throw new SparkError('DATA_SOURCE_NOT_FOUND', message);
}
