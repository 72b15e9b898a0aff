/** The sheets of an Excel workbook. The playground imports this file, to offer their names. */
import readWorkbook, { InvalidInputError } from 'read-excel-file/universal';

/** A formula is its saved result, and an error such as `#N/A` is empty. A `Date` has no zone. */
export type Cell = string | number | boolean | Date | null;

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
}

const MEGABYTE = 2 ** 20;
/** All cells of a workbook are held as objects, which take some forty times its size. */
const MOST_BYTES = 50 * MEGABYTE;

export function checkWorkbookSize(size: number): void {
  if (size <= MOST_BYTES) return;
  throw new Error(`a workbook may have ${MOST_BYTES / MEGABYTE} MB. Save its sheet as CSV`);
}

export async function readSheets(workbook: Blob | Uint8Array): Promise<Sheet[]> {
  try {
    const sheets = await readWorkbook(workbook, { trim: false });
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data as Cell[][] }));
  } catch (cause) {
    if (!(cause instanceof InvalidInputError)) throw cause;
    const reason =
      cause.code === 'XLS_FILE_NOT_SUPPORTED'
        ? 'it has a password, or is in the old .xls format. Save it as .xlsx, with no password'
        : 'it is not an .xlsx workbook, or is cut short';
    throw new Error(reason, { cause });
  }
}

/** The names to give the `sheet` option, in the workbook's order. */
export async function sheetNamesOf(workbook: Blob): Promise<string[]> {
  checkWorkbookSize(workbook.size);
  return (await readSheets(workbook)).map(({ name }) => name);
}
