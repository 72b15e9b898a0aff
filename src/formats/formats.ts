import type { Format } from './format.js';

/** Each format loads, with its libraries, on first use. */
export const FORMATS = new Map<string, () => Promise<Format<unknown>>>([
  ['arrow', async () => (await import('./arrow/format.js')).arrowFormat],
  ['avro', async () => (await import('./avro/format.js')).avroFormat],
  ['binaryfile', async () => (await import('./binary/format.js')).binaryFormat],
  ['csv', async () => (await import('./csv/format.js')).csvFormat],
  ['json', async () => (await import('./json/format.js')).jsonFormat],
  ['orc', async () => (await import('./orc/format.js')).orcFormat],
  ['parquet', async () => (await import('./parquet/format.js')).parquetFormat],
  ['text', async () => (await import('./text/format.js')).textFormat],
  ['xlsx', async () => (await import('./xlsx/format.js')).xlsxFormat],
  ['xml', async () => (await import('./xml/format.js')).xmlFormat],
]);
