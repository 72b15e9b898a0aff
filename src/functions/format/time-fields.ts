/**
 * `%t`, which takes an integer for milliseconds since 1970. Spark hands over a TIMESTAMP's
 * microseconds unconverted, and the zone is the machine's, whatever the session's is.
 */
import { notImplemented } from '../../errors/spark-error.js';
import { settingsOf } from '../../settings/settings.js';
import {
  civilOf,
  daysOf,
  MONTH_NAMES,
  WEEKDAY_NAMES,
  weekdayOf,
  wholeUnitsOf,
} from '../../types/calendar.js';
import { zoneNamer } from '../../types/datetime-pattern/zone-names.js';
import { addExact, type Exact, multiplyExact, subtractExact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';

const MACHINE_ZONE = settingsOf([]).timeZone;
const MILLIS_PER_DAY = 86_400_000;
/** Before 1900, Java's `Calendar` has other offsets, and then the Julian calendar. */
const EARLIEST = daysOf(1900, 1, 2) * MILLIS_PER_DAY;

function momentOf(millis: Exact) {
  if (millis < EARLIEST) throw notImplemented('%t of a time before 1900');
  const zone = zoneOf(MACHINE_ZONE);
  const offset = zone.offsetSecondsAt(multiplyExact(millis, 1000));
  const local = addExact(millis, offset * 1000);
  const days = wholeUnitsOf(local, MILLIS_PER_DAY);
  const ofDay = Number(subtractExact(local, multiplyExact(days, MILLIS_PER_DAY)));
  return {
    millis,
    zone,
    offset,
    days,
    ...civilOf(days),
    ofDay,
    hour: Math.floor(ofDay / 3600_000),
  };
}

type Moment = ReturnType<typeof momentOf>;
type Writer = (moment: Moment) => string | number;

function padded(value: number, width = 2): string {
  return String(Math.floor(value)).padStart(width, '0');
}

/** Each letter of the layout stands for its field. */
function composite(layout: string): Writer {
  return (moment) => layout.replace(/[a-z]/gi, (letter) => String(FIELDS[letter](moment)));
}

const FIELDS: Readonly<Record<string, Writer>> = {
  H: ({ hour }) => padded(hour),
  I: ({ hour }) => padded(hour % 12 || 12),
  k: ({ hour }) => hour,
  l: ({ hour }) => hour % 12 || 12,
  M: ({ ofDay }) => padded((ofDay / 60_000) % 60),
  S: ({ ofDay }) => padded((ofDay / 1000) % 60),
  L: ({ ofDay }) => padded(ofDay % 1000, 3),
  N: ({ ofDay }) => padded((ofDay % 1000) * 1_000_000, 9),
  p: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  z: ({ offset }) =>
    (offset < 0 ? '-' : '+') +
    padded(Math.abs(offset) / 3600) +
    padded((Math.abs(offset) / 60) % 60),
  Z: ({ zone, year, offset }) => zoneNamer(zone, false)(year, offset),
  s: ({ millis }) => String(BigInt(millis) / 1000n),
  Q: ({ millis }) => String(millis),
  B: ({ month }) => MONTH_NAMES[month - 1],
  b: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  h: composite('b'),
  A: ({ days }) => WEEKDAY_NAMES[weekdayOf(days)],
  a: ({ days }) => WEEKDAY_NAMES[weekdayOf(days)].slice(0, 3),
  C: ({ year }) => padded(year / 100),
  Y: ({ year }) => year,
  y: ({ year }) => padded(year % 100),
  j: ({ days, year }) => padded(days - daysOf(year, 1, 1) + 1, 3),
  m: ({ month }) => padded(month),
  d: ({ day }) => padded(day),
  e: ({ day }) => day,
  R: composite('H:M'),
  T: composite('H:M:S'),
  r: (moment) => String(composite('I:M:S p')(moment)).toUpperCase(),
  D: composite('m/d/y'),
  F: composite('Y-m-d'),
  c: composite('a b d T Z Y'),
};

export function isTimeField(letter: string): boolean {
  return Object.hasOwn(FIELDS, letter);
}

export function timeText(millis: Exact, letter: string): string {
  return String(FIELDS[letter](momentOf(millis)));
}
