/** Timestamps moved by, and measured in, a named unit. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import {
  civilOf,
  daysInMonth,
  joinMicros,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  splitMicros,
} from '../../types/calendar.js';
import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import {
  addExact,
  divideExact,
  type Exact,
  multiplyExact,
  subtractExact,
} from '../../types/exact.js';
import { type Zone, zoneOf } from '../../types/time-zone.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';
import { checkedMicros, daysAndRest, timestampMover, zoneFor } from './clock.js';
import { CLOCK_UNITS } from './units.js';

const UNIT: Parameter = { name: 'unit', type: STRING, constant: true };
const MICROS_IN = new Map([
  ...CLOCK_UNITS,
  ['DAY', MICROS_PER_DAY],
  ['DAYOFYEAR', MICROS_PER_DAY],
  ['WEEK', 7 * MICROS_PER_DAY],
]);
const MONTHS_IN = new Map([
  ['MONTH', 1],
  ['QUARTER', 3],
  ['YEAR', 12],
]);

function unitOf(call: CallSite): { isMonths: boolean; size: number } {
  const name = String(call.constant(0)).toUpperCase();
  const size = MONTHS_IN.get(name) ?? MICROS_IN.get(name);
  if (size !== undefined && (name !== 'DAYOFYEAR' || call.name === 'timestampadd')) {
    return { isMonths: MONTHS_IN.has(name), size };
  }
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
    `\`${call.name}\` has no unit ${name}. Use one from YEAR to MICROSECOND, such as DAY.`,
  );
}

const timestampAdd = scalar({
  names: ['timestampadd'],
  parameters: [
    UNIT,
    { name: 'quantity', type: BIGINT },
    { name: 'timestamp', type: [TIMESTAMP, TIMESTAMP_NTZ] },
  ],
  returns: ({ types }) => types[2],
  doc: 'The timestamp that many units later. The unit is one from YEAR to MICROSECOND, unquoted.',
  examples: [["timestampadd(MONTH, 1, TIMESTAMP '2024-01-31 10:00')", '2024-02-29 10:00:00']],
  bind(call) {
    const { isMonths, size } = unitOf(call);
    const move = timestampMover(zoneFor(call.type, call.settings), 1);
    return (_: string, quantity: Exact, instant: Exact) => {
      const amount = checkedMicros(multiplyExact(quantity, size));
      if (isMonths) return move(instant, { months: Number(amount), days: 0, microseconds: 0 });
      // Unlike INTERVAL '24' HOUR, 24 hours here are never a calendar day.
      return size < MICROS_PER_DAY
        ? checkedMicros(addExact(instant, amount))
        : move(instant, daysAndRest(amount));
    };
  },
});

/** A month is whole once the day and the time of `start` have come round again. */
function wholeMonths(start: Exact, end: Exact): number {
  const [from, to] = [splitMicros(start), splitMicros(end)];
  const direction = Math.sign(to.days - from.days);
  const isLastDayShort = (to.microOfDay - from.microOfDay) * direction < 0;
  const first = civilOf(from.days);
  const last = civilOf(isLastDayShort ? to.days - direction : to.days);
  const months = (last.year - first.year) * 12 + last.month - first.month;
  return months * (last.day - first.day) < 0 ? months - Math.sign(months) : months;
}

const timestampDifference = scalar({
  names: ['timestampdiff'],
  parameters: [UNIT, { name: 'start', type: TIMESTAMP }, { name: 'end', type: TIMESTAMP }],
  returns: BIGINT,
  doc: "The whole units from `start` to `end`, as the session's clocks show them.",
  examples: [["timestampdiff(MONTH, '2024-01-31', '2024-03-30')", '1']],
  bind(call) {
    const { isMonths, size } = unitOf(call);
    const { toLocal } = zoneOf(call.settings.timeZone);
    return (_: string, start: Exact, end: Exact) => {
      const [from, to] = [toLocal(start), toLocal(end)];
      const length = isMonths ? wholeMonths(from, to) : subtractExact(to, from);
      return checkedMicros(divideExact(length, size));
    };
  },
});

const SECONDS_PER_DAY = MICROS_PER_DAY / MICROS_PER_SECOND;

function placeInMonth(instant: Exact, zone: Zone) {
  const { days } = splitMicros(zone.toLocal(instant));
  const { year, month, day } = civilOf(days);
  const sinceMidnight = subtractExact(instant, zone.toInstant(joinMicros(days, 0)));
  return {
    months: year * 12 + month,
    day,
    isLastDay: day === daysInMonth(year, month),
    seconds: day * SECONDS_PER_DAY + Number(divideExact(sinceMidnight, MICROS_PER_SECOND)),
  };
}

const monthsBetween = scalar({
  names: ['months_between'],
  parameters: [
    { name: 'timestamp1', type: TIMESTAMP },
    { name: 'timestamp2', type: TIMESTAMP },
    { name: 'roundOff', type: BOOLEAN, default: literal(true, BOOLEAN) },
  ],
  returns: DOUBLE,
  doc:
    'The months from the second timestamp to the first: whole if both are on the same day of the ' +
    'month or on its last, and else with months of 31 days. `roundOff` keeps eight decimal places.',
  examples: [["months_between('2024-03-16', '2024-01-01')", '2.48387097']],
  bind({ settings }) {
    const zone = zoneOf(settings.timeZone);
    return (later: Exact, earlier: Exact, roundOff: boolean) => {
      const [end, start] = [placeInMonth(later, zone), placeInMonth(earlier, zone)];
      const whole = end.months - start.months;
      if (end.day === start.day || (end.isLastDay && start.isLastDay)) return whole;
      const months = whole + (end.seconds - start.seconds) / (31 * SECONDS_PER_DAY);
      return roundOff ? Math.round(months * 1e8) / 1e8 + 0 : months;
    };
  },
});

export const timestampArithmeticFunctions = [timestampAdd, timestampDifference, monthsBetween];
