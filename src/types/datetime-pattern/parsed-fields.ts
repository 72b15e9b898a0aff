/** The fields that were read from a text, and the date and time that they add up to. */
import { civilOf, daysOf, FARTHEST_YEAR, isValidDate, MICROS_PER_SECOND } from '../calendar.js';
import type { Zone } from '../time-zone.js';
import { CLOCK_FIELDS, DATE_FIELDS, EPOCH_MODIFIED_JULIAN_DAY } from './element.js';

const NAMES = [...DATE_FIELDS, ...CLOCK_FIELDS, 'nanosecond', 'offset'] as const;

/** Each field's index in `values`. */
export const SLOTS = Object.fromEntries(NAMES.map((name, index) => [name, index])) as Readonly<
  Record<(typeof NAMES)[number], number>
>;

const { isNaN: isAbsent } = Number;

export class ParsedFields {
  /** NaN for a field that the text lacks. */
  readonly values = new Float64Array(NAMES.length);
  zone: Zone | undefined;

  clear(): void {
    this.values.fill(NaN);
    this.zone = undefined;
  }

  copyFrom(other: ParsedFields): void {
    this.values.set(other.values);
    this.zone = other.zone;
  }

  /** Gives `false` if the field already has another value. */
  set(slot: number, value: number): boolean {
    if (!agrees(this.values[slot], value)) return false;
    this.values[slot] = value;
    return true;
  }

  /** Fields that the text lacks are those of 1970-01-01. */
  days(): number | undefined {
    const { values } = this;
    const yearOfEra = values[SLOTS.yearOfEra];
    const era = values[SLOTS.era];
    if (yearOfEra < 1) return undefined;
    const writtenYear = isAbsent(era) ? values[SLOTS.year] : era ? yearOfEra : 1 - yearOfEra;
    const year = or(writtenYear, 1970);
    if (Math.abs(year) > FARTHEST_YEAR) return undefined;
    const month = values[SLOTS.month];
    const day = values[SLOTS.day];
    const byDayOfYear = daysOf(year, 1, 1) + values[SLOTS.dayOfYear] - 1;
    const days = or(values[SLOTS.modifiedJulianDay] - EPOCH_MODIFIED_JULIAN_DAY, byDayOfYear);
    if (isAbsent(days)) {
      const isValid = isValidDate(year, or(month, 1), or(day, 1));
      return isValid ? daysOf(year, or(month, 1), or(day, 1)) : undefined;
    }
    const date = civilOf(days);
    const isConsistent =
      agrees(isAbsent(byDayOfYear) ? writtenYear : year, date.year) &&
      agrees(byDayOfYear, days) &&
      agrees(month, date.month) &&
      agrees(day, date.day);
    return isConsistent ? days : undefined;
  }

  /** Fields that the text lacks are those of midnight, or of noon if it says PM. */
  microOfDay(): number | undefined {
    const { values } = this;
    const hour = this.#hour();
    const minute = or(values[SLOTS.minute], 0);
    const second = or(values[SLOTS.second], 0);
    if (hour === undefined || !within(minute, 0, 59) || !within(second, 0, 59)) return undefined;
    const micros = Math.floor(or(values[SLOTS.nanosecond], 0) / 1000);
    return (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + micros;
  }

  #hour(): number | undefined {
    const { values } = this;
    const ofDay = merged(values[SLOTS.hour], values[SLOTS.hourFrom1], 24);
    const ofHalf = merged(values[SLOTS.hourOfHalf], values[SLOTS.hourOfHalfFrom1], 12);
    if (ofDay === undefined || ofHalf === undefined) return undefined;
    const half = values[SLOTS.halfOfDay];
    if (isAbsent(ofDay)) return or(half, 0) * 12 + or(ofHalf, 0);
    return agrees(ofHalf, ofDay % 12) && agrees(half, Math.floor(ofDay / 12)) ? ofDay : undefined;
  }
}

/** An hour that may be written from 0, from 1, both ways or not at all. */
function merged(fromZero: number, fromOne: number, hours: number): number | undefined {
  if (!within(fromZero, 0, hours - 1) || !within(fromOne, 1, hours)) return undefined;
  if (isAbsent(fromOne)) return fromZero;
  return agrees(fromZero, fromOne % hours) ? fromOne % hours : undefined;
}

function or(value: number, fallback: number): number {
  return isAbsent(value) ? fallback : value;
}

function agrees(written: number, value: number): boolean {
  return isAbsent(written) || written === value;
}

/** True of an absent field. */
function within(value: number, lowest: number, highest: number): boolean {
  return !(value < lowest || value > highest);
}
