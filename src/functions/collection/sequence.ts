import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { addMonths, joinMicros, MICROS_PER_DAY, splitMicros } from '../../types/calendar.js';
import {
  arrayType,
  type DataType,
  isIntegral,
  isInterval,
  typeSql,
} from '../../types/data-type.js';
import {
  addExact,
  divideExact,
  type Exact,
  multiplyExact,
  remainderExact,
  subtractExact,
} from '../../types/exact.js';
import { zoneOf, type Zone } from '../../types/time-zone.js';
import type { CalendarInterval, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { widerType } from '../coercion/common-type.js';
import { isDatetime } from '../coercion/widen.js';
import { type Body, type BoundCall, type CallSite, scalar } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';

function castBounds({ arguments: operands, types, settings }: CallSite): Expression[] {
  const hasInterval = types.length > 2 && isInterval(types[2]);
  const type = widerType(hasInterval ? types.slice(0, 2) : types, settings);
  const fitsIntegers = type && isIntegral(type) && !hasInterval;
  const fitsDatetimes = type && isDatetime(type) && (hasInterval || types.length === 2);
  if (fitsIntegers || fitsDatetimes) {
    return operands.map((operand) =>
      isInterval(operand.type) ? operand : castTo(operand, type, settings),
    );
  }
  throw new SparkError(
    'DATATYPE_MISMATCH.SEQUENCE_WRONG_INPUT_TYPES',
    '`sequence` takes integers, or dates or timestamps with an interval as the step. ' +
      `It was given ${types.map(typeSql).join(', ')}.`,
  );
}

/** The elements from `start` to `stop`. `stride` is the distance between two, or a lower bound. */
function walk(start: Exact, stop: Exact, stride: Exact, at: (index: number) => Exact): Exact[] {
  if (start === stop) return [start];
  const ascends = start < stop;
  if (stride === 0 || stride > 0 !== ascends) {
    const message = 'The step of `sequence` must lead from the start toward the stop.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  checkValueSize(Number(divideExact(subtractExact(stop, start), stride)) + 1, 'elements');
  const elements: Exact[] = [];
  for (let next = start; ascends ? next <= stop : next >= stop; next = at(elements.length)) {
    elements.push(next);
  }
  return elements;
}

function integerSequence(start: Exact, stop: Exact, step: Exact = start <= stop ? 1 : -1): Exact[] {
  return walk(start, stop, step, (index) => addExact(start, multiplyExact(step, index)));
}

function calendarStep(step: Value, { kind }: DataType): CalendarInterval {
  if (kind === 'calendarInterval') return step as CalendarInterval;
  if (kind === 'yearMonthInterval') return { months: Number(step), days: 0, microseconds: 0 };
  const days = Number(divideExact(step as Exact, MICROS_PER_DAY));
  return { months: 0, days, microseconds: remainderExact(step as Exact, MICROS_PER_DAY) };
}

/** Each element is reckoned from the start, so 31 January leads to 29 February and 31 March. */
function timestampSequence(start: Exact, stop: Exact, step: CalendarInterval, zone: Zone): Exact[] {
  const { months, days, microseconds } = step;
  if (months === 0 && days === 0) return integerSequence(start, stop, microseconds);
  const origin = splitMicros(zone.toLocal(start));
  const stride = addExact(joinMicros(28 * months + days, 0), microseconds);
  return walk(start, stop, stride, (index) => {
    const date = addMonths(origin.days, index * months) + index * days;
    const instant = zone.toInstant(joinMicros(date, origin.microOfDay));
    return addExact(instant, multiplyExact(microseconds, index));
  });
}

function bindDatetimeSequence({ types, settings }: BoundCall): Body {
  const zone = zoneOf(types[0].kind === 'timestamp' ? settings.timeZone : 'UTC');
  return (start: Exact, stop: Exact, written?: Value) => {
    const step =
      written === undefined
        ? { months: 0, days: start <= stop ? 1 : -1, microseconds: 0 }
        : calendarStep(written, types[2]);
    if (types[0].kind !== 'date') return timestampSequence(start, stop, step, zone);
    if (step.months === 0 && step.days === 0) {
      throw new SparkError(
        'INVALID_ARGUMENT',
        'A sequence of dates needs a step of a day or more.',
      );
    }
    const [first, last] = [start, stop].map((date) => joinMicros(Number(date), 0));
    return timestampSequence(first, last, step, zone).map((local) => splitMicros(local).days);
  };
}

const sequence = scalar({
  names: ['sequence'],
  parameters: [
    { name: 'start', type: 'any' },
    { name: 'stop', type: 'any' },
    { name: 'step', type: 'any', optional: true },
  ],
  coerce: castBounds,
  returns: ({ types }) => arrayType(types[0], false),
  doc: 'The integers, dates or timestamps from `start` to `stop` inclusive; by default 1 or a day apart.',
  examples: [
    ['sequence(3, 1)', '[3,2,1]'],
    [
      "sequence(DATE '2024-01-31', DATE '2024-04-01', INTERVAL 1 MONTH)",
      '[2024-01-31,2024-02-29,2024-03-31]',
    ],
  ],
  bind: (call) => (isIntegral(call.types[0]) ? integerSequence : bindDatetimeSequence(call)),
});

export const sequenceFunctions = [sequence];
