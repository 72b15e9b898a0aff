import type * as parquet from 'parquet-wasm/esm';

export type Library = Pick<
  typeof parquet,
  | 'Compression'
  | 'EnabledStatistics'
  | 'Encoding'
  | 'Table'
  | 'WriterPropertiesBuilder'
  | 'WriterVersion'
  | 'writeParquet'
>;

export async function loadLibrary(): Promise<Library> {
  return import('parquet-wasm/node');
}
