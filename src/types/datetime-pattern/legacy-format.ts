import {
  type CivilDate,
  civilOf,
  daysOf,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
  MONTH_NAMES,
  splitMicros,
  WEEKDAY_NAMES,
  weekdayOf,
} from '../calendar.js';
import { twoDigits } from '../datetime-text.js';
import { addExact, type Exact } from '../exact.js';
import type { PatternOptions, TemporalKind } from './element.js';
import {
  checkGregorian,
  daysSinceSunday,
  firstDayOfWeekYear,
  type LegacyField,
  readLegacyPattern,
  weekYearOf,
} from './legacy-syntax.js';
import { zoneNamer } from './zone-names.js';

interface Reading extends CivilDate {
  readonly days: number;
  readonly hour: number;
  readonly microOfDay: number;
  readonly offsetSeconds: number;
}

type Printer = (reading: Reading) => string;

const NUMBERS: Readonly<Record<string, (reading: Reading) => number>> = {
  y: ({ year }) => (year > 0 ? year : 1 - year),
  Y: ({ days }) => weekYearOf(days),
  M: ({ month }) => month,
  L: ({ month }) => month,
  w: ({ days }) => Math.floor((days - firstDayOfWeekYear(weekYearOf(days))) / 7) + 1,
  W: ({ days, day }) => Math.ceil((day + daysSinceSunday(days - day + 1)) / 7),
  D: ({ days, year }) => days - daysOf(year, 1, 1) + 1,
  d: ({ day }) => day,
  F: ({ day }) => Math.ceil(day / 7),
  u: ({ days }) => weekdayOf(days) + 1,
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ microOfDay }) => Math.floor(microOfDay / MICROS_PER_MINUTE) % 60,
  s: ({ microOfDay }) => Math.floor(microOfDay / MICROS_PER_SECOND) % 60,
  S: ({ microOfDay }) => Math.floor(microOfDay / 1000) % 1000,
};

export function legacyFormatter(
  pattern: string,
  kind: TemporalKind,
  options: PatternOptions,
): (value: Exact) => string {
  const elements = readLegacyPattern(pattern);
  const hasWeeks = elements.some(
    (each) => typeof each !== 'string' && 'YwWDEu'.includes(each.letter),
  );
  const printers = elements.map((each): Printer =>
    typeof each === 'string' ? () => each : printerOf(each, options),
  );
  return (value) => {
    const offsetSeconds = kind === 'date' ? 0 : options.zone.offsetSecondsAt(value);
    const { days, microOfDay } =
      kind === 'date'
        ? { days: Number(value), microOfDay: 0 }
        : splitMicros(addExact(value, offsetSeconds * MICROS_PER_SECOND));
    const { year, month, day } = civilOf(days);
    if (hasWeeks) checkGregorian(year);
    const hour = Math.floor(microOfDay / MICROS_PER_HOUR);
    const reading = { year, month, day, days, hour, microOfDay, offsetSeconds };
    return printers.map((print) => print(reading)).join('');
  };
}

function printerOf({ letter, count }: LegacyField, { zone, isOfRecords }: PatternOptions): Printer {
  const named = (name: string): string => (count < 4 ? name.slice(0, 3) : name);
  if ('ML'.includes(letter) && count > 2) return ({ month }) => named(MONTH_NAMES[month - 1]);
  if ('yY'.includes(letter) && count === 2)
    return (reading) => twoDigits(NUMBERS[letter](reading) % 100);
  if (letter === 'S' && isOfRecords) {
    return ({ microOfDay }) =>
      String(microOfDay % MICROS_PER_SECOND)
        .padStart(MICROSECOND_SCALE, '0')
        .slice(0, count)
        .padStart(count, '0');
  }
  switch (letter) {
    case 'G':
      return ({ year }) => (year > 0 ? 'AD' : 'BC');
    case 'E':
      return ({ days }) => named(WEEKDAY_NAMES[weekdayOf(days)]);
    case 'a':
      return ({ hour }) => (hour < 12 ? 'AM' : 'PM');
    case 'z': {
      const nameAt = zoneNamer(zone, count > 3);
      return ({ year, offsetSeconds }) => nameAt(year, offsetSeconds);
    }
    case 'Z':
      return ({ offsetSeconds }) => offsetText(offsetSeconds, 2);
    case 'X':
      return ({ offsetSeconds }) => (offsetSeconds === 0 ? 'Z' : offsetText(offsetSeconds, count));
    default:
      return (reading) => String(NUMBERS[letter](reading)).padStart(count, '0');
  }
}

/** `+01`, `+0100` or `+01:00`, by the number of letters. */
function offsetText(seconds: number, count: number): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  const hours = `${seconds < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}`;
  return count === 1 ? hours : `${hours}${count === 3 ? ':' : ''}${twoDigits(minutes % 60)}`;
}
