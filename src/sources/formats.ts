import { notImplemented, SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { Connector, Format } from './format.js';

/** Each format loads, with its libraries, on first use. */
const FORMATS = new Map<string, () => Promise<Format<unknown> | Connector>>([
  ['arrow', async () => (await import('./arrow/format.js')).arrowFormat],
  ['csv', async () => (await import('./csv/format.js')).csvFormat],
  ['delta', async () => (await import('./delta/format.js')).deltaFormat],
  ['jdbc', async () => (await import('./jdbc/connector.js')).jdbcConnector],
  ['json', async () => (await import('./json/format.js')).jsonFormat],
  ['orc', async () => (await import('./orc/format.js')).orcFormat],
  ['parquet', async () => (await import('./parquet/format.js')).parquetFormat],
  ['text', async () => (await import('./text/format.js')).textFormat],
]);

const OTHER_SPARK_FORMATS = ['avro', 'binaryfile', 'xml'];

/** Whether the name is that of a format, built or not. */
export function isFormat(name: string): boolean {
  return FORMATS.has(name.toLowerCase()) || OTHER_SPARK_FORMATS.includes(name.toLowerCase());
}

export function loadFormat(name: string): Promise<Format<unknown> | Connector> {
  const key = name.toLowerCase();
  const load = FORMATS.get(key);
  if (load) return load();
  if (OTHER_SPARK_FORMATS.includes(key)) throw notImplemented(`the ${key} format`);
  const message = `There is no format named '${name}'.${didYouMean(name, FORMATS.keys())}`;
  throw new SparkError('DATA_SOURCE_NOT_FOUND', message);
}
