/** String functions over whole columns, which go from bytes to bytes. */
import { rangeEquals, viewOf } from '../../types/byte-view.js';
import { type DataType, INT, STRING } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8, isValidUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { newInt32Array } from '../../vector/allocate.js';
import { flatten } from '../../vector/reshape.js';
import { buildText, eachText, type TextBody, textWriter } from '../../vector/text-builder.js';
import { textRowsOf } from '../../vector/text.js';
import { type FlatVector, numberVector, type Validity, type Vector } from '../../vector/vector.js';
import type { BoundCall, CallSite, VectorBody } from '../declaration.js';
import { countCharacters, skipCharacters } from './characters.js';

const SPACE = 0x20;
const HIGH_BITS = 0x80808080 | 0;

/** For a function of its first argument alone, or whose others are constants. */
export function mapText(type: DataType, body: TextBody): VectorBody {
  return (vector: Vector) => {
    const flat = flatten(vector);
    return buildText(type, flat.length, flat.validity, eachText(flat, body));
  };
}

/** The values of the arguments after the first, if all are constants and none is NULL. */
function constantsOf({ arguments: operands }: CallSite): Value[] | undefined {
  const values = operands
    .slice(1)
    .map((operand) => (operand.kind === 'literal' ? operand.value : null));
  return values.includes(null) ? undefined : values;
}

export function stringAt(view: DataView, start: number, end: number): string {
  return decodeUtf8(new Uint8Array(view.buffer, view.byteOffset + start, end - start));
}

/** Flips the case of the ASCII letters from `first` on, four at a time. Other text goes to `convert`. */
export function letterCaseVectors(first: 'a' | 'A', convert: (text: string) => string): VectorBody {
  const code = first.charCodeAt(0);
  // Adding these sets the top bit of each byte that is at least the first letter, or past the last.
  const [fromFirst, pastLast] = [code, code + 26].map((bound) =>
    Math.imul(0x80 - bound, 0x01010101),
  );
  const flipped = (word: number) =>
    word ^ (((word + fromFirst) & ~(word + pastLast) & HIGH_BITS) >>> 2);
  return mapText(STRING, (out, view, start, end) => {
    out.reserve(end - start);
    const { view: target } = out;
    const shift = out.length - start;
    let [at, seen] = [start, 0];
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      seen |= word;
      target.setInt32(at + shift, flipped(word), true);
    }
    for (; at < end; at++) {
      seen |= view.getUint8(at);
      target.setUint8(at + shift, flipped(view.getUint8(at)));
    }
    if ((seen & HIGH_BITS) === 0) out.length += end - start;
    else out.text(convert(stringAt(view, start, end)));
  });
}

export function trimVectors(trimsStart: boolean, trimsEnd: boolean): VectorBody {
  return mapText(STRING, (out, view, start, end) => {
    let [from, to] = [start, end];
    while (trimsStart && from < to && view.getUint8(from) === SPACE) from++;
    while (trimsEnd && from < to && view.getUint8(to - 1) === SPACE) to--;
    out.range(view, from, to);
  });
}

export function lengthVectors(vector: Vector): Vector {
  const { bytes, offsets, codes, validity } = textRowsOf(vector);
  const view = viewOf(bytes);
  const lengths = newInt32Array(vector.length);
  for (let row = 0; row < lengths.length; row++) {
    const entry = codes ? codes[row] : row;
    if (validity === null || validity[row] !== 0)
      lengths[row] = countCharacters(view, offsets[entry], offsets[entry + 1]);
  }
  return numberVector(INT, lengths, validity);
}

export function substringVectors(call: BoundCall): VectorBody | undefined {
  const constants = constantsOf(call);
  if (!constants || call.type.kind !== 'string') return undefined;
  const [position, length] = constants as number[];
  return mapText(call.type, (out, view, start, end) => {
    const first =
      position < 0 ? countCharacters(view, start, end) + position : Math.max(position - 1, 0);
    const from = skipCharacters(view, start, end, first);
    out.range(view, from, skipCharacters(view, from, end, length + Math.min(first, 0)));
  });
}

/** A constant to search for. Valid UTF-8 matches only at the start of a character. */
function needleOf(value: Value | undefined): DataView | undefined {
  return typeof value === 'string' && value !== '' && isValidUtf8(value)
    ? viewOf(encodeUtf8(value))
    : undefined;
}

/** Where a needle first starts in a range, or else its end. */
function find(needle: DataView, view: DataView, start: number, end: number): number {
  const [first, size] = [needle.getUint8(0), needle.byteLength];
  for (let at = start; at <= end - size; at++)
    if (view.getUint8(at) === first && (size === 1 || rangeEquals(needle, 1, size, view, at + 1)))
      return at;
  return end;
}

export function splitPartVectors(call: BoundCall): VectorBody | undefined {
  const [delimiter, number] = constantsOf(call) ?? [];
  const needle = needleOf(delimiter);
  if (!needle || number === 0) return undefined;
  const [part, size] = [number as number, needle.byteLength];
  return mapText(call.type, (out, view, start, end) => {
    let skipped = part > 0 ? part - 1 : part + 1;
    if (part < 0)
      for (
        let at = find(needle, view, start, end);
        at < end;
        at = find(needle, view, at + size, end)
      )
        skipped++;
    let from = start;
    for (; skipped > 0 && from <= end; skipped--) from = find(needle, view, from, end) + size;
    if (skipped === 0 && from <= end) out.range(view, from, find(needle, view, from, end));
  });
}

/** A longer replacement could make one value too large, which the body checks. */
const LONGEST_REPLACEMENT = 16;

export function replaceVectors(call: BoundCall): VectorBody | undefined {
  const [search, replacement] = constantsOf(call) ?? [];
  const needle = needleOf(search);
  if (!needle || (replacement as string).length > LONGEST_REPLACEMENT) return undefined;
  const patch = viewOf(encodeUtf8(replacement as string));
  return mapText(call.type, (out, view, start, end) => {
    for (let from = start; from < end;) {
      const at = find(needle, view, from, end);
      out.range(view, from, at);
      if (at < end) out.range(patch, 0, patch.byteLength);
      from = at + needle.byteLength;
    }
  });
}

export function concatVectors({ type, types }: BoundCall): VectorBody | undefined {
  if (type.kind === 'array' || types.length === 0) return undefined;
  return (...vectors: Vector[]) => {
    const parts = vectors.map(flatten);
    const writers = parts.map(textWriter);
    return buildText(type, parts[0].length, whereAllPresent(parts), (out, row) => {
      for (let at = 0; at < writers.length; at++) writers[at](out, row);
    });
  };
}

export function concatWithSeparatorVectors({ type, types }: BoundCall): VectorBody | undefined {
  if (types.some(({ kind }) => kind !== 'string')) return undefined;
  return (...vectors: Vector[]) => {
    const [separator, ...parts] = vectors.map(flatten);
    const [separate, writers] = [textWriter(separator), parts.map(textWriter)];
    const masks = parts.map(({ validity }) => validity);
    return buildText(type, separator.length, separator.validity, (out, row) => {
      for (let at = 0, written = 0; at < writers.length; at++) {
        if (masks[at]?.[row] === 0) continue;
        if (written++ > 0) separate(out, row);
        writers[at](out, row);
      }
    });
  };
}

function whereAllPresent(vectors: readonly FlatVector[]): Validity {
  const masks = vectors.map(({ validity }) => validity).filter((mask) => mask !== null);
  if (masks.length <= 1) return masks[0] ?? null;
  const validity = masks[0].slice();
  for (const mask of masks) for (let row = 0; row < mask.length; row++) validity[row] &= mask[row];
  return validity;
}
