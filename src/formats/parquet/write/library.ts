import type * as parquet from 'parquet-wasm/esm';

export type ParquetWasm = Pick<
  typeof parquet,
  | 'Compression'
  | 'EnabledStatistics'
  | 'Encoding'
  | 'Table'
  | 'WriterPropertiesBuilder'
  | 'WriterVersion'
  | 'writeParquet'
>;

export async function loadParquetWasm(): Promise<ParquetWasm> {
  return import('parquet-wasm/node');
}
