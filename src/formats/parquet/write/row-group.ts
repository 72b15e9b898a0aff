import { loadParquetWasm } from './library.js';
import { type PageOptions, writerProperties } from './properties.js';

export interface RowGroupInput {
  /** An Arrow stream. */
  readonly rows: Uint8Array;
  readonly pages: PageOptions;
  readonly plainColumns: readonly string[];
}

/** A whole Parquet file. */
export async function encodeRowGroup({
  rows,
  pages,
  plainColumns,
}: RowGroupInput): Promise<Uint8Array> {
  const library = await loadParquetWasm();
  const properties = writerProperties(library, pages, plainColumns);
  // The call frees both of its arguments, whether or not it fails.
  return library.writeParquet(library.Table.fromIPCStream(rows), properties);
}
