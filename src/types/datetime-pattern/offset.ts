/** Offsets from UTC as text, such as `+05:30`, `-08` or `GMT+1`. */
import type { Cursor } from './cursor.js';

/** The parts are hours, minutes and seconds. Those past the fewest are left out when zero. */
export interface OffsetStyle {
  /** The whole text for no offset. */
  readonly zero: string;
  readonly prefix: string;
  readonly separator: string;
  readonly fewestParts: number;
  readonly mostParts: number;
  readonly padsHours: boolean;
}

function isoStyle(zero: string, separator: string, fewest: number, most: number): OffsetStyle {
  return { zero, prefix: '', separator, fewestParts: fewest, mostParts: most, padsHours: true };
}

function gmtStyle(isLong: boolean): OffsetStyle {
  return { ...isoStyle('GMT', ':', isLong ? 2 : 1, 3), prefix: 'GMT', padsHours: isLong };
}

/** The form in which a zone's id spells an offset. */
export const ID_OFFSET = isoStyle('Z', ':', 2, 3);

/** By the letters that stand for them in a pattern. */
export const OFFSET_STYLES: ReadonlyMap<string, OffsetStyle> = new Map([
  ['X', isoStyle('Z', '', 1, 2)],
  ['XX', isoStyle('Z', '', 2, 2)],
  ['XXX', isoStyle('Z', ':', 2, 2)],
  ['XXXX', isoStyle('Z', '', 2, 3)],
  ['XXXXX', ID_OFFSET],
  ['x', isoStyle('+00', '', 1, 2)],
  ['xx', isoStyle('+0000', '', 2, 2)],
  ['xxx', isoStyle('+00:00', ':', 2, 2)],
  ['xxxx', isoStyle('+0000', '', 2, 3)],
  ['xxxxx', isoStyle('+00:00', ':', 2, 3)],
  ['Z', isoStyle('+0000', '', 2, 2)],
  ['ZZ', isoStyle('+0000', '', 2, 2)],
  ['ZZZ', isoStyle('+0000', '', 2, 2)],
  ['ZZZZ', gmtStyle(true)],
  ['ZZZZZ', ID_OFFSET],
  ['O', gmtStyle(false)],
  ['OOOO', gmtStyle(true)],
]);

export function formatOffset(seconds: number, style: OffsetStyle): string {
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  parts.length = style.mostParts;
  if (parts.every((part) => part === 0)) return style.zero;
  while (parts.length > style.fewestParts && parts.at(-1) === 0) parts.pop();
  const digits = parts.map((part, index) =>
    String(part).padStart(index > 0 || style.padsHours ? 2 : 1, '0'),
  );
  return `${style.prefix}${seconds < 0 ? '-' : '+'}${digits.join(style.separator)}`;
}

/** Gives seconds, or `undefined` if no offset comes next. */
export function takeOffset(cursor: Cursor, style: OffsetStyle): number | undefined {
  if (!style.prefix && cursor.take(style.zero.toLowerCase())) return 0;
  if (!cursor.take(style.prefix.toLowerCase())) return undefined;
  const sign = cursor.takeSign();
  if (sign === 0) return style.prefix ? 0 : undefined;
  const hourDigits = cursor.countDigits(2);
  if (hourDigits < (style.padsHours ? 2 : 1)) return undefined;
  let seconds = cursor.takeDigits(hourDigits) * 3600;
  for (let index = 1; index < style.mostParts; index++) {
    const part = takePart(cursor, style.separator);
    if (part === undefined) return index < style.fewestParts ? undefined : sign * seconds + 0;
    seconds += index === 1 ? part * 60 : part;
  }
  return sign * seconds + 0;
}

function takePart(cursor: Cursor, separator: string): number | undefined {
  const start = cursor.position;
  const part = cursor.take(separator) && cursor.countDigits(2) === 2 ? cursor.takeDigits(2) : 60;
  if (part < 60) return part;
  cursor.position = start;
  return undefined;
}
