import { notImplemented, SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { Connector, Format } from '../formats/format.js';

/** Each format loads, with its libraries, on first use. */
const FORMATS = new Map<string, () => Promise<Format<unknown> | Connector>>([
  ['arrow', async () => (await import('../formats/arrow/format.js')).arrowFormat],
  ['csv', async () => (await import('../formats/csv/format.js')).csvFormat],
  ['delta', async () => (await import('./delta/format.js')).deltaFormat],
  ['jdbc', async () => (await import('./jdbc/connector.js')).jdbcConnector],
  ['json', async () => (await import('../formats/json/format.js')).jsonFormat],
  ['orc', async () => (await import('../formats/orc/format.js')).orcFormat],
  ['parquet', async () => (await import('../formats/parquet/format.js')).parquetFormat],
  ['text', async () => (await import('../formats/text/format.js')).textFormat],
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
