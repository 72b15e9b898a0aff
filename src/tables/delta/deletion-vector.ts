/** The rows of a data file that the log says are deleted, by their positions in the file. */
import { reading } from '../../formats/read-failure.js';
import { crc32 } from '../../functions/hash/digests.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { concatenateBytes } from '../../types/bytes.js';
import { formatUuid } from '../../types/stored-values.js';
import { type Batch, positionsOf, selectRows } from '../../vector/batch.js';
import { applySelection } from '../../vector/reshape.js';
import { type DeletionVector, trustingLog } from './actions.js';
import { locate } from './log.js';
import { countBits, encodeBitmap, forEachMember, hasBit } from './roaring.js';

const FORMAT_VERSION = 1;
const MAGIC_NUMBER = 1_681_511_377;
const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const UUID_CHARACTERS = 20;

/** A bit for each of the file's rows, set for those that are deleted. */
export async function readDeletedRows(
  vector: DeletionVector,
  rowCount: number,
  root: string,
  files: Files,
): Promise<Uint8Array> {
  const { storageType, pathOrInlineDv: text, sizeInBytes } = vector;
  const isInline = storageType === 'i';
  const place = isInline ? root : trustingLog(root, () => pathOf(vector, root, files));
  const stored = isInline ? undefined : await reading(place, () => readBlock(place, vector, files));
  return trustingLog(`a deletion vector in ${place}`, () => {
    const bytes = stored ? checkedContents(stored) : decodeZ85(text).subarray(0, sizeInBytes);
    return bitsOf(bytes, vector.cardinality, rowCount);
  });
}

/** `firstRow` is the position in the file of the batch's first row. */
export function withoutDeleted(batch: Batch, firstRow: number, deleted: Uint8Array): Batch {
  const kept = positionsOf(batch).filter((row) => !hasBit(deleted, firstRow + row));
  return kept.length === batch.rowCount ? batch : applySelection(selectRows(batch, kept));
}

/** Writes one file with a vector for each set of bits. */
export async function writeDeletionVectors(
  sets: readonly Uint8Array[],
  root: string,
  files: Files,
): Promise<{ readonly path: string; readonly vectors: DeletionVector[] }> {
  const id = crypto.getRandomValues(new Uint8Array(16));
  const path = joinPath(root, `deletion_vector_${formatUuid(id)}.bin`);
  const blocks: Uint8Array[] = [Uint8Array.of(FORMAT_VERSION)];
  let offset = 1;
  const vectors = sets.map((bits) => {
    const bitmap = encodeBitmap(bits);
    const sizeInBytes = bitmap.length + 4;
    const block = new Uint8Array(sizeInBytes + 8);
    const view = new DataView(block.buffer);
    view.setUint32(0, sizeInBytes);
    view.setUint32(4, MAGIC_NUMBER, true);
    block.set(bitmap, 8);
    view.setUint32(block.length - 4, crc32(block.subarray(4, -4)));
    blocks.push(block);
    const place = { storageType: 'u', pathOrInlineDv: encodeZ85(id), offset };
    offset += block.length;
    return { ...place, sizeInBytes, cardinality: countBits(bits) };
  });
  const sink = await files.create(path);
  try {
    await sink.write(concatenateBytes(blocks));
  } catch (error) {
    await sink.abort();
    throw error;
  }
  await sink.close();
  return { path, vectors };
}

/** Of a vector that is not inline. */
export function pathOf(
  { storageType, pathOrInlineDv: text }: DeletionVector,
  root: string,
  files: Files,
): string {
  if (storageType === 'p') return locate(text, root, files);
  if (storageType !== 'u') throw new Error(`a deletion vector is stored as '${storageType}'`);
  const uuid = formatUuid(decodeZ85(text.slice(-UUID_CHARACTERS)));
  const folder = joinPath(root, text.slice(0, -UUID_CHARACTERS));
  return files.resolve(joinPath(folder, `deletion_vector_${uuid}.bin`));
}

/** In a file, a vector lies between its size and its checksum, of four bytes each. */
async function readBlock(path: string, { offset = 1, sizeInBytes }: DeletionVector, files: Files) {
  return files.readRange({ path }, offset, offset + sizeInBytes + 8);
}

function checkedContents(block: Uint8Array): Uint8Array {
  const contents = block.subarray(4, -4);
  const view = new DataView(block.buffer, block.byteOffset, block.length);
  if (view.getUint32(0) !== contents.length) throw new Error('its size is not as the log says');
  if (view.getUint32(block.length - 4) !== crc32(contents))
    throw new Error('its checksum is wrong');
  return contents;
}

function bitsOf(bytes: Uint8Array, cardinality: number, rowCount: number): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || view.getUint32(0, true) !== MAGIC_NUMBER) {
    throw new Error('it is in an unknown format');
  }
  const bits = new Uint8Array(Math.ceil(rowCount / 8));
  let count = 0;
  let previous = -1;
  forEachMember(bytes.subarray(4), (row) => {
    if (row <= previous) throw new Error('its rows are out of order');
    if (row >= rowCount) throw new Error(`it deletes row ${row} of a file with ${rowCount}`);
    bits[row >>> 3] |= 1 << (row & 7);
    previous = row;
    count++;
  });
  if (count !== cardinality) throw new Error(`it has ${count} rows, and not ${cardinality}`);
  return bits;
}

/** Five characters are the digits, in base 85, of four bytes. */
function decodeZ85(text: string): Uint8Array {
  const digits = Array.from(text, (character) => Z85.indexOf(character));
  if (digits.length % 5 !== 0 || digits.includes(-1)) throw new Error(`'${text}' is not Z85`);
  const view = new DataView(new ArrayBuffer((digits.length / 5) * 4));
  for (let group = 0; group < digits.length / 5; group++) {
    const word = digits.slice(group * 5, group * 5 + 5).reduce((sum, digit) => sum * 85 + digit);
    view.setUint32(group * 4, word);
  }
  return new Uint8Array(view.buffer);
}

function encodeZ85(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const word = view.getUint32(at);
    for (let power = 4; power >= 0; power--) text += Z85[Math.floor(word / 85 ** power) % 85];
  }
  return text;
}
