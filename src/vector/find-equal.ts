/** Comparing a whole column with one value. */
import { rangeEquals, viewOf } from '../types/byte-view.js';
import { isCollated } from '../types/collation/names.js';
import { BOOLEAN, type DataType } from '../types/data-type.js';
import type { Exact } from '../types/exact.js';
import { encodeUtf8 } from '../types/utf8.js';
import { representationOf, type Value } from '../types/value.js';
import { flatten } from './reshape.js';
import { type TextRows, textRowsOf } from './text.js';
import { type NumberVector, numberVector, type Vector } from './vector.js';
import { writeWide } from './wide.js';

/** Floating-point numbers, collated strings and nested values have an equality of their own. */
export function canFindEqual(type: DataType): boolean {
  return !['double', 'object'].includes(representationOf(type)) && !isCollated(type);
}

/** Whether each row equals a value that is not NULL. It is NULL where the row is. */
export function findEqual(vector: Vector, value: Value): NumberVector {
  const flat = flatten(vector);
  const matches = new Uint8Array(flat.length);
  if (flat.form === 'numbers') {
    const [{ values }, sought] = [flat, Number(value)];
    for (let row = 0; row < matches.length; row++) matches[row] = +(values[row] === sought);
  } else if (flat.form === 'wide') {
    const { words, width } = flat;
    const sought = new Int32Array(width);
    writeWide(sought, width, 0, value as Exact);
    for (let row = 0; row < matches.length; row++) {
      let difference = 0;
      for (let at = 0; at < width; at++) difference |= words[row * width + at] ^ sought[at];
      matches[row] = +(difference === 0);
    }
  } else {
    findText(
      textRowsOf(flat),
      typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array),
      matches,
    );
  }
  const { validity } = flat;
  if (validity) for (let row = 0; row < matches.length; row++) matches[row] &= validity[row];
  return numberVector(BOOLEAN, matches, validity);
}

function findText(
  { bytes, offsets, codes }: TextRows,
  sought: Uint8Array,
  matches: Uint8Array,
): void {
  const entryCount = offsets.length - 1;
  if (codes && entryCount < matches.length) {
    const entries = new Uint8Array(entryCount);
    findText({ bytes, offsets, codes: null, validity: null }, sought, entries);
    for (let row = 0; row < matches.length; row++) matches[row] = entries[codes[row]];
    return;
  }
  const [view, soughtView] = [viewOf(bytes), viewOf(sought)];
  for (let row = 0; row < matches.length; row++) {
    const entry = codes ? codes[row] : row;
    const [start, end] = [offsets[entry], offsets[entry + 1]];
    if (end - start === sought.length) matches[row] = +rangeEquals(view, start, end, soughtView, 0);
  }
}
