/** Which rows of a row group may meet a scan's filters, by its Bloom filters and page indexes. */
import { readColumnIndex, readOffsetIndex } from 'hyparquet';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { Settings } from '../../settings/settings.js';
import { viewOf } from '../../types/byte-view.js';
import { sequence } from '../../vector/batch.js';
import { mayHoldAny } from './bloom-filter.js';
import { chunkOf, type Footer, RAW_STATISTICS } from './footer.js';
import { chunkMayMeet } from './pruning.js';
import type { Leaf } from './shape.js';

/** A filter on a top-level column that is stored as it is read. */
export interface LeafFilter {
  readonly filter: ScanFilter;
  readonly leaf: Leaf;
}

export interface RowGroupPlace {
  readonly footer: Footer;
  readonly rowGroup: number;
  readonly settings: Settings;
  read(start: number, end: number): Promise<Uint8Array>;
}

export async function isRuledOut(
  filters: readonly LeafFilter[],
  place: RowGroupPlace,
): Promise<boolean> {
  for (const { filter, leaf } of filters) {
    const chunk = chunkOf(place.footer, place.rowGroup, leaf);
    if (
      filter.test === 'in' &&
      !(await mayHoldAny(filter.values, leaf, chunk, (...range) => place.read(...range)))
    )
      return true;
  }
  return false;
}

/** The rows of the pages whose bounds allow every filter, unless those are all the rows. */
export async function rowsOfLikelyPages(
  filters: readonly LeafFilter[],
  place: RowGroupPlace,
): Promise<Int32Array | undefined> {
  const { footer, rowGroup, settings } = place;
  const { columns, num_rows: rowCount } = footer.metadata.row_groups[rowGroup];
  let isSkipped: Uint8Array | undefined;
  for (const { filter, leaf } of filters) {
    const chunk = columns[footer.leaves.indexOf(leaf.element)];
    const { column_index_offset: bounds, column_index_length: boundsLength } = chunk;
    const { offset_index_offset: pages, offset_index_length: pagesLength } = chunk;
    if (!bounds || !boundsLength || !pages || !pagesLength || filter.test === 'isNull') continue;
    const open = async (start: bigint, length: number) => ({
      view: viewOf(await place.read(Number(start), Number(start) + length)),
      offset: 0,
    });
    const index = readColumnIndex(await open(bounds, boundsLength), leaf.element, RAW_STATISTICS);
    const firstRows = readOffsetIndex(await open(pages, pagesLength)).page_locations.map((page) =>
      Number(page.first_row_index),
    );
    for (const [page, first] of firstRows.entries()) {
      const end = firstRows.at(page + 1) ?? Number(rowCount);
      const statistics = { min_value: index.min_values[page], max_value: index.max_values[page] };
      const facts = {
        leaf,
        statistics,
        rowCount: end - first,
        hasTypeOrder: footer.hasTypeOrder(leaf.element),
      };
      // Some writers call a page of NaN one of NULLs, so such a page is always read.
      if (index.null_pages[page] || chunkMayMeet(facts, leaf.type, filter, settings)) continue;
      (isSkipped ??= new Uint8Array(Number(rowCount))).fill(1, first, end);
    }
  }
  const skipped = isSkipped;
  return skipped && sequence(skipped.length).filter((row) => skipped[row] === 0);
}
