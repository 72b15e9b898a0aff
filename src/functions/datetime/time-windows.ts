/** Windows of time to group by. The analyzer turns `window` and `session_window` into generators. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { fieldOf, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { joinMicros } from '../../types/calendar.js';
import {
  BIGINT,
  CALENDAR_INTERVAL,
  type DataType,
  type Field,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import {
  addExact,
  type Exact,
  floorDivideExact,
  multiplyExact,
  subtractExact,
} from '../../types/exact.js';
import { parseCalendarInterval } from '../../types/interval-text.js';
import type { CalendarInterval } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { accepts, requireType } from '../coercion/implicit.js';
import { type CallSite, generator, type Parameter, rewrite, scalar } from '../declaration.js';
import { timestampMover, zoneFor } from './clock.js';

const TIMESTAMPS = [TIMESTAMP, TIMESTAMP_NTZ];

/** The metadata by which Spark knows the columns that these two functions made. */
export const WINDOW_MARKS = { window: 'spark.timeWindow', session_window: 'spark.sessionWindow' };

/** Each row is repeated for every window that holds it. */
const MOST_WINDOWS_PER_ROW = 100_000;

const WINDOW_PARAMETERS: readonly Parameter[] = [
  { name: 'time_column', type: 'any' },
  { name: 'window_duration', type: 'any' },
  { name: 'slide_duration', type: 'any', optional: true },
  { name: 'start_time', type: 'any', optional: true },
];

const SESSION_PARAMETERS: readonly Parameter[] = [
  { name: 'time_column', type: 'any' },
  { name: 'gap_duration', type: 'any' },
];

function isWindow(type: DataType): boolean {
  return (
    type.kind === 'struct' &&
    type.fields.map(({ name }) => name).join() === 'start,end' &&
    type.fields.every((field) => accepts(TIMESTAMPS, field.type))
  );
}

function windowColumn({ types: [time] }: CallSite): Field[] {
  const type = isWindow(time)
    ? time
    : structType(['start', 'end'].map((name) => ({ name, type: time, nullable: true })));
  return [{ name: 'window', type, nullable: false }];
}

/** A duration is a literal: an interval as text, or a number of microseconds. */
function durationOf(operand: Expression): Exact {
  const { kind } = operand.type;
  const value = operand.kind === 'literal' ? operand.value : null;
  if (value !== null && (kind === 'int' || kind === 'bigint')) return value as Exact;
  if (typeof value !== 'string') {
    const message = "A window's duration must be a literal string, such as '5 minutes'.";
    throw new SparkError('INVALID_QUERY', message);
  }
  const { months, days, microseconds } = intervalOf(value);
  if (months === 0) return joinMicros(days, microseconds);
  throw new SparkError('INVALID_ARGUMENT', `A window cannot be measured in months: '${value}'.`);
}

function intervalOf(text: string): CalendarInterval {
  try {
    return parseCalendarInterval(text);
  } catch (cause) {
    const message = `'${text}' is not a duration. Write one such as '5 minutes'.`;
    throw new SparkError('CANNOT_PARSE_INTERVAL', message, { cause });
  }
}

function coerceWindow(call: CallSite): Expression[] {
  const [length, slide = length, offset = 0] = call.arguments.slice(1).map(durationOf);
  const time = isWindow(call.types[0]) ? call.arguments[0] : requireType(call, 0, TIMESTAMPS);
  if (length <= 0 || slide <= 0) {
    const message = "A window's duration and slide must be above zero.";
    throw new SparkError('DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE', message);
  }
  if (slide > length || offset >= slide || -offset >= slide) {
    const message = "A window's slide must be at most its duration, and more than its start time.";
    throw new SparkError('DATATYPE_MISMATCH.PARAMETER_CONSTRAINT_VIOLATION', message);
  }
  if (length > multiplyExact(slide, MOST_WINDOWS_PER_ROW)) {
    const message = `Each row would be in more than ${MOST_WINDOWS_PER_ROW} windows. Use a longer slide, or a shorter duration.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  return [time, ...[length, slide, offset].map((micros) => literal(micros, BIGINT))];
}

/** The time of a window is its last microsecond. */
function windowsAround(time: Exact | Exact[] | null, length: Exact, slide: Exact, offset: Exact) {
  const windows: [[Exact, Exact]][] = [];
  if (time === null) return windows;
  const moment = Array.isArray(time) ? subtractExact(time[1], 1) : time;
  const slides = floorDivideExact(subtractExact(moment, offset), slide);
  let start = addExact(multiplyExact(slides, slide), offset);
  for (; addExact(start, length) > moment; start = subtractExact(start, slide)) {
    windows.push([[start, addExact(start, length)]]);
  }
  return windows;
}

const windowsHolding = generator({
  names: ['windows_holding'],
  internal: true,
  parameters: WINDOW_PARAMETERS,
  coerce: coerceWindow,
  columns: windowColumn,
  doc: 'A row for each window that holds the time, from the latest to the earliest.',
  examples: [],
  bind: () => windowsAround,
});

const sessionWindowsHolding = generator({
  names: ['session_windows_holding'],
  internal: true,
  parameters: SESSION_PARAMETERS,
  coerce(call) {
    const [, gap] = call.arguments;
    if (isWindow(call.types[0])) throw notImplemented('`session_window` over another window');
    if (gap.type.kind !== 'string' && gap.type.kind !== 'calendarInterval') {
      const message =
        "A session's gap must be a string such as '5 minutes', or from make_interval.";
      throw new SparkError('INVALID_QUERY', message);
    }
    return [requireType(call, 0, TIMESTAMPS), castTo(gap, CALENDAR_INTERVAL, call.settings)];
  },
  columns: windowColumn,
  doc: 'The window from the time until the gap has passed, unless that is empty.',
  examples: [],
  bind({ types, settings }) {
    const move = timestampMover(zoneFor(types[0], settings), 1);
    return (time: Exact | null, gap: CalendarInterval | null) => {
      if (time === null || gap === null) return [];
      const end = move(time, gap);
      return end > time ? [[[time, end]]] : [];
    };
  },
});

function misplaced({ name }: CallSite): never {
  throw notImplemented(`\`${name}\` outside a select list and GROUP BY`);
}

const EVENTS = "VALUES (TIMESTAMP '2024-01-01 00:07'), (TIMESTAMP '2024-01-01 00:09') AS t(at)";

export const timeWindowFunctions = [
  windowsHolding,
  sessionWindowsHolding,
  rewrite({
    names: ['window'],
    parameters: WINDOW_PARAMETERS,
    doc:
      'The windows that hold a time, as a struct of `start` and `end`, to group by. They begin ' +
      'every `slide_duration`, counted from `start_time` after 1970-01-01 00:00 UTC.',
    examples: [
      [
        `SELECT window.start FROM ${EVENTS} GROUP BY window(at, '5 minutes')`,
        '2024-01-01 00:05:00',
      ],
    ],
    rewrite: misplaced,
  }),
  rewrite({
    names: ['session_window'],
    parameters: SESSION_PARAMETERS,
    doc: 'A session to group by, as a struct of `start` and `end`. It ends when no row comes for the gap.',
    examples: [
      [
        `SELECT session_window.end FROM ${EVENTS} GROUP BY session_window(at, '5 minutes')`,
        '2024-01-01 00:14:00',
      ],
    ],
    rewrite: misplaced,
  }),
  scalar({
    names: ['window_time'],
    parameters: [{ name: 'window_column', type: 'struct' }],
    doc: 'The last microsecond of a window.',
    examples: [
      [
        `SELECT window_time(window) FROM (SELECT window FROM ${EVENTS} GROUP BY window(at, '1 hour'))`,
        '2024-01-01 00:59:59.999999',
      ],
    ],
    returns({ arguments: [window] }) {
      const marks = (window.kind === 'column' && window.metadata) || {};
      if (isWindow(window.type) && Object.values(WINDOW_MARKS).some((mark) => mark in marks)) {
        return fieldOf(window, 1).type;
      }
      const message = '`window_time` needs a column that `window` or `session_window` made.';
      throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
    },
    nullable: true,
    bind:
      () =>
      ([, end]: readonly (Exact | null)[]) =>
        end === null ? null : subtractExact(end, 1),
  }),
];
