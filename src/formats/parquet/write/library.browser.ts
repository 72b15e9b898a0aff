import start, * as parquet from 'parquet-wasm/esm';

let started: Promise<unknown> | undefined;

/** A second start would replace the memory that the first one's objects are in. */
export async function loadParquetWasm(): Promise<typeof parquet> {
  await (started ??= start().catch((error: unknown) => {
    started = undefined;
    throw error;
  }));
  return parquet;
}
