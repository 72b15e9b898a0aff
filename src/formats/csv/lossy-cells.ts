/** Cells that Spark infers a type for, though the value of that type is not what was typed. */
import { type DataType, isNumeric } from '../../types/data-type.js';

const PLAIN_NUMBER = /^\s*-?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const SPECIAL_DOUBLE = /^\D*$/;
/** A double tells whole numbers apart up to 15 digits. */
const LONG_INTEGER = /^\s*-?\d{16,}\s*$/;
const WHOLE_DATE = /^\s*\d{4}-\d\d?-\d\d?/;
const FINER_THAN_MICROSECONDS = /:\d+\.\d{6}0*[1-9]/;

const [PLUS, MINUS, ZERO, NINE] = ['+', '-', '0', '9'].map((mark) => mark.charCodeAt(0));

/** Watches one column for leading zeros, a plus sign, `12D`, `2E999`, a time of day and the like. */
export class LossWatch {
  private hasLongInteger = false;

  /** `hasPattern` is whether an option says how timestamps are written. */
  constructor(private readonly hasPattern: boolean) {}

  /** Whether this cell, or one before it, loses something as a value of the type. */
  isLossy(text: string, type: DataType): boolean {
    if (type.kind.startsWith('timestamp')) {
      return (!this.hasPattern && !WHOLE_DATE.test(text)) || FINER_THAN_MICROSECONDS.test(text);
    }
    if (!isNumeric(type)) return false;
    this.hasLongInteger ||= LONG_INTEGER.test(text);
    if (type.kind === 'double' && this.hasLongInteger) return true;
    if (SPECIAL_DOUBLE.test(text)) return false;
    return !PLAIN_NUMBER.test(text) || !Number.isFinite(Number(text));
  }
}

/** Whether a cell that is read as a number from its bytes needs a look at its text. */
export function mayBeLossy(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const hasLeadingZero =
    bytes[first] === ZERO &&
    first + 1 < end &&
    bytes[first + 1] >= ZERO &&
    bytes[first + 1] <= NINE;
  return bytes[start] === PLUS || hasLeadingZero || end - start > 15;
}
