/** The sheets of an Excel workbook. The playground imports this file, to offer their names. */
import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';

/** A formula is its saved result, and an error such as `#N/A` is empty. A `Date` has no zone. */
export type Cell = string | number | boolean | Date | null;

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
}

const MEGABYTE = 2 ** 20;
/** All cells of a workbook are held in memory at once. */
const MOST_BYTES = 50 * MEGABYTE;
const MOST_XML_BYTES = 250 * MEGABYTE;

export function checkWorkbookSize(size: number): void {
  if (size <= MOST_BYTES) return;
  throw new Error(`a workbook may have ${MOST_BYTES / MEGABYTE} MB. Save its sheet as CSV`);
}

export async function readSheets(workbook: Blob | Uint8Array): Promise<Sheet[]> {
  const bytes = workbook instanceof Blob ? new Uint8Array(await workbook.arrayBuffer()) : workbook;
  // The library would unpack large parts in a worker of its own, which a page's policy may forbid.
  const stored = zipSync(unpackedParts(bytes), { level: 0 });
  const sheets = await readWorkbook(stored, { trim: false });
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data }));
}

/** The XML, without the pictures. Its size is checked before any of it is unpacked. */
function unpackedParts(bytes: Uint8Array): Record<string, Uint8Array> {
  const isXml = (name: string) => /\.(xml|rels)$/.test(name);
  let size = 0;
  try {
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (isXml(name)) size += originalSize;
        return false;
      },
    });
    if (size <= MOST_XML_BYTES) return unzipSync(bytes, { filter: ({ name }) => isXml(name) });
  } catch (cause) {
    const isCompoundFile = bytes[0] === 0xd0 && bytes[1] === 0xcf;
    const reason = isCompoundFile
      ? 'it has a password, or is in the old .xls format. Save it as .xlsx, with no password'
      : 'it is not an .xlsx workbook, or is cut short';
    throw new Error(reason, { cause });
  }
  throw new Error(
    `a workbook may unpack to ${MOST_XML_BYTES / MEGABYTE} MB. Save its sheet as CSV`,
  );
}

/** The names to give the `sheet` option, in the workbook's order. */
export async function sheetNamesOf(workbook: Blob): Promise<string[]> {
  checkWorkbookSize(workbook.size);
  return (await readSheets(workbook)).map(({ name }) => name);
}
