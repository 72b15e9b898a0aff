/** What the first bytes of a file say about it. Each pattern has a character for a byte. */

/** Enough for every signature. */
export const SIGNATURE_BYTES = 16;

export interface ByteOrderMark {
  readonly encoding: string;
  readonly length: number;
}

const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'UTF-8'],
  ['\xff\xfe\0\0', 'UTF-32LE'],
  ['\0\0\xfe\xff', 'UTF-32BE'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
];

const GZIP = '\x1f\x8b';

/** Files that are often mistaken for text, and what to do with each. */
const OTHER_KINDS: readonly (readonly [string | RegExp, string])[] = [
  ['PAR1\x15', 'a Parquet file. Read it with the format parquet'],
  [/^ORC[^ -~\t]/, 'an ORC file. Read it with the format orc'],
  ['ARROW1\0', 'an Arrow file. Read it with the format arrow'],
  ['\xff\xff\xff\xff', 'an Arrow stream. Read it with the format arrow'],
  ['Obj\x01', 'an Avro file'],
  ['SQLite format 3\0', 'an SQLite database'],
  ['%PDF-1.', 'a PDF document'],
  ['PK\x03\x04', 'an Excel workbook or another ZIP archive. Save the sheet as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file. Save the sheet as CSV'],
  [GZIP, 'compressed with gzip. End its name in .gz'],
  ['(\xb5/\xfd', 'compressed with Zstandard. End its name in .zst'],
  ['\xfd7zXZ\0', 'compressed with xz. Unpack it first'],
  [/^BZh\d1AY&SY/, 'compressed with bzip2. Unpack it first'],
  ['\x04"M\x18', 'compressed with LZ4. Unpack it first'],
  ["7z\xbc\xaf'\x1c", 'a 7-Zip archive. Unpack it first'],
  ['Rar!\x1a\x07', 'a RAR archive. Unpack it first'],
];

function startOf(head: Uint8Array): string {
  return String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
}

export function byteOrderMarkOf(head: Uint8Array): ByteOrderMark | undefined {
  const start = startOf(head);
  const found = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  return found && { encoding: found[1], length: found[0].length };
}

export function isGzip(head: Uint8Array): boolean {
  return startOf(head).startsWith(GZIP);
}

/** What a file is, if it is known to be something other than text. */
export function describeNonText(head: Uint8Array): string | undefined {
  const start = startOf(head);
  return OTHER_KINDS.find(([signature]) =>
    typeof signature === 'string' ? start.startsWith(signature) : signature.test(start),
  )?.[1];
}

/** Latin letters in UTF-16 or UTF-32 are valid UTF-8 too, with NUL characters between them. */
export function hasWideCharacters(head: Uint8Array): boolean {
  return /^\0{0,3}([^\0]\0{1,3}){2}[^\0](\0|$)/.test(startOf(head));
}
