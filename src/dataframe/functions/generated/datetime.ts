// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * The date that many months later; or the last day of that month, if it is too short.
 * @example In SQL, add_months('2024-01-31', 1) gives 2024-02-29
 */
export function add_months(startDate: OperandArgument, numMonths: OperandArgument): Column {
  return callColumn('add_months', [startDate, numMonths]);
}

/**
 * A time on the clocks of `sourceTz` as those of `targetTz` show it. With one zone, the source is
 * the session's.
 */
export function convert_timezone(
  sourceTz: OperandArgument,
  targetTz: OperandArgument,
  sourceTs?: OperandArgument,
): Column {
  return callColumn('convert_timezone', [sourceTz, targetTz, sourceTs]);
}

/**
 * The date in the session's time zone when the statement began.
 * @example In SQL, current_date() = CAST(now() AS DATE) gives true
 */
export function current_date(): Column {
  return callColumn('current_date', []);
}

/** The date in the session's time zone when the statement began. */
export function curdate(): Column {
  return callColumn('curdate', []);
}

/**
 * The time on the session's clock when the statement began, with that many decimal places.
 * @example In SQL, hour(current_time()) = hour(now()) gives true
 */
export function current_time(precision?: OperandArgument): Column {
  return callColumn('current_time', [precision]);
}

/**
 * The moment at which the statement began.
 * @example In SQL, current_timestamp() = now() gives true
 */
export function current_timestamp(): Column {
  return callColumn('current_timestamp', []);
}

/** The moment at which the statement began. */
export function now(): Column {
  return callColumn('now', []);
}

/**
 * The session's time zone.
 * @example In SQL, current_timezone() gives UTC
 */
export function current_timezone(): Column {
  return callColumn('current_timezone', []);
}

/**
 * The date that many days later.
 * @example In SQL, date_add('2024-02-28', 2) gives 2024-03-01
 */
export function date_add(startDate: OperandArgument, numDays: OperandArgument): Column {
  return callColumn('date_add', [startDate, numDays]);
}

/** The date that many days later. */
export function dateadd(startDate: OperandArgument, numDays: OperandArgument): Column {
  return callColumn('dateadd', [startDate, numDays]);
}

/** A timestamp as text, in a datetime pattern. */
export function date_format(timestamp: OperandArgument, fmt: ValueArgument): Column {
  return callColumn('date_format', [timestamp, asValue(fmt)]);
}

/**
 * The date that many days after 1970-01-01.
 * @example In SQL, date_from_unix_date(31) gives 1970-02-01
 */
export function date_from_unix_date(days: OperandArgument): Column {
  return callColumn('date_from_unix_date', [days]);
}

/**
 * The date that many days earlier.
 * @example In SQL, date_sub('2024-03-01', 1) gives 2024-02-29
 */
export function date_sub(startDate: OperandArgument, numDays: OperandArgument): Column {
  return callColumn('date_sub', [startDate, numDays]);
}

/**
 * Like `trunc` for a timestamp, and also to a DAY, HOUR, MINUTE, SECOND, MILLISECOND or
 * MICROSECOND.
 * @example In SQL, date_trunc('hour', '2024-08-15 13:45:30') gives 2024-08-15 13:00:00
 */
export function date_trunc(fmt: ValueArgument, ts: OperandArgument): Column {
  return callColumn('date_trunc', [asValue(fmt), ts]);
}

/**
 * The number of days from `startDate` to `endDate`.
 * @example In SQL, datediff('2024-03-01', '2024-02-01') gives 29
 */
export function datediff(endDate: OperandArgument, startDate: OperandArgument): Column {
  return callColumn('datediff', [endDate, startDate]);
}

/** The number of days from `startDate` to `endDate`. */
export function date_diff(endDate: OperandArgument, startDate: OperandArgument): Column {
  return callColumn('date_diff', [endDate, startDate]);
}

/**
 * The day of the month, from 1.
 * @example In SQL, day('2024-02-29') gives 29
 */
export function day(date: OperandArgument): Column {
  return callColumn('day', [date]);
}

/** The day of the month, from 1. */
export function dayofmonth(date: OperandArgument): Column {
  return callColumn('dayofmonth', [date]);
}

/**
 * The first three letters of the day of the week, in English.
 * @example In SQL, dayname('2024-02-29') gives Thu
 */
export function dayname(date: OperandArgument): Column {
  return callColumn('dayname', [date]);
}

/**
 * The day of the week, from 1 for Sunday to 7 for Saturday.
 * @example In SQL, dayofweek('2024-02-29') gives 5
 */
export function dayofweek(date: OperandArgument): Column {
  return callColumn('dayofweek', [date]);
}

/**
 * The day of the year, from 1.
 * @example In SQL, dayofyear('2024-12-31') gives 366
 */
export function dayofyear(date: OperandArgument): Column {
  return callColumn('dayofyear', [date]);
}

/**
 * A field of a date, timestamp, time or interval: YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY,
 * DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND.
 * @example In SQL, extract(QUARTER FROM DATE '2024-08-15') gives 3
 */
export function extract(field: OperandArgument, source: OperandArgument): Column {
  return callColumn('extract', [field, source]);
}

/**
 * A field of a date, timestamp, time or interval: YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY,
 * DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND.
 */
export function date_part(field: OperandArgument, source: OperandArgument): Column {
  return callColumn('date_part', [field, source]);
}

/**
 * A field of a date, timestamp, time or interval: YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY,
 * DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND.
 */
export function datepart(field: OperandArgument, source: OperandArgument): Column {
  return callColumn('datepart', [field, source]);
}

/**
 * The time that many seconds after 1970-01-01 00:00 UTC, as text in the session's time zone.
 * @example In SQL, from_unixtime(90) gives 1970-01-01 00:01:30
 */
export function from_unixtime(unixTime: OperandArgument, fmt?: ValueArgument): Column {
  return callColumn('from_unixtime', [unixTime, asValue(fmt)]);
}

/**
 * The timestamp moved by the zone's offset, so that in UTC it shows that zone's clock.
 * @example In SQL, from_utc_timestamp('2024-07-01', 'Asia/Tokyo') gives 2024-07-01 09:00:00
 */
export function from_utc_timestamp(timestamp: OperandArgument, timezone: ValueArgument): Column {
  return callColumn('from_utc_timestamp', [timestamp, asValue(timezone)]);
}

/**
 * The hour of a timestamp or a time, from 0 to 23.
 * @example In SQL, hour('2024-02-29 13:45:30') gives 13
 */
export function hour(expr: OperandArgument): Column {
  return callColumn('hour', [expr]);
}

/**
 * The last day of the date's month.
 * @example In SQL, last_day('2024-02-10') gives 2024-02-29
 */
export function last_day(date: OperandArgument): Column {
  return callColumn('last_day', [date]);
}

/**
 * The time on the session's clock when the statement began, as a TIMESTAMP_NTZ.
 * @example In SQL, localtimestamp() = CAST(now() AS TIMESTAMP_NTZ) gives true
 */
export function localtimestamp(): Column {
  return callColumn('localtimestamp', []);
}

/**
 * The date with these fields. If there is none, NULL with ANSI off and else an error.
 * @example In SQL, make_date(2024, 2, 29) gives 2024-02-29
 */
export function make_date(
  year: OperandArgument,
  month: OperandArgument,
  day: OperandArgument,
): Column {
  return callColumn('make_date', [year, month, day]);
}

/** A day-time interval. */
export function make_dt_interval(
  days?: OperandArgument,
  hours?: OperandArgument,
  mins?: OperandArgument,
  secs?: OperandArgument,
): Column {
  return callColumn('make_dt_interval', [days, hours, mins, secs]);
}

/**
 * An interval of months, days and time. If it is too long, NULL with ANSI off and else an error.
 * @example In SQL, make_interval(1, 2, 1, 1, 0, 30) gives 1 years 2 months 8 days 30 minutes
 */
export function make_interval(
  years?: OperandArgument,
  months?: OperandArgument,
  weeks?: OperandArgument,
  days?: OperandArgument,
  hours?: OperandArgument,
  mins?: OperandArgument,
  secs?: OperandArgument,
): Column {
  return callColumn('make_interval', [years, months, weeks, days, hours, mins, secs]);
}

/**
 * The time of day with these fields.
 * @example In SQL, CAST(make_time(13, 45, 30.5) AS STRING) gives 13:45:30.5
 */
export function make_time(
  hour: OperandArgument,
  minute: OperandArgument,
  second: OperandArgument,
): Column {
  return callColumn('make_time', [hour, minute, second]);
}

/**
 * The timestamp with these fields, or at a DATE and a TIME; in the time zone, if one follows. If
 * there is none, NULL with ANSI off and else an error.
 */
export function make_timestamp(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('make_timestamp', [year, month, day, hour, min, sec, timezone]);
}

/**
 * Like `make_timestamp`, always with a time zone.
 * @example In SQL, make_timestamp_ltz(2024, 2, 9, 13, 45, 60) gives 2024-02-09 13:46:00
 */
export function make_timestamp_ltz(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('make_timestamp_ltz', [year, month, day, hour, min, sec, timezone]);
}

/**
 * Like `make_timestamp`, always without a time zone.
 * @example In SQL, make_timestamp_ntz(2024, 2, 9, 13, 45, 0) gives 2024-02-09 13:45:00
 */
export function make_timestamp_ntz(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('make_timestamp_ntz', [year, month, day, hour, min, sec, timezone]);
}

/**
 * A year-month interval.
 * @example In SQL, CAST(make_ym_interval(1, 14) AS STRING) gives INTERVAL '2-2' YEAR TO MONTH
 */
export function make_ym_interval(years?: OperandArgument, months?: OperandArgument): Column {
  return callColumn('make_ym_interval', [years, months]);
}

/**
 * The minute of a timestamp or a time, from 0 to 59.
 * @example In SQL, minute('2024-02-29 13:45:30') gives 45
 */
export function minute(expr: OperandArgument): Column {
  return callColumn('minute', [expr]);
}

/**
 * The month, from 1 to 12.
 * @example In SQL, month('2024-02-29') gives 2
 */
export function month(date: OperandArgument): Column {
  return callColumn('month', [date]);
}

/**
 * The first three letters of the month, in English.
 * @example In SQL, monthname('2024-02-29') gives Feb
 */
export function monthname(date: OperandArgument): Column {
  return callColumn('monthname', [date]);
}

/**
 * The months from the second timestamp to the first: whole if both are on the same day of the
 * month or on its last, and else with months of 31 days. `roundOff` keeps eight decimal places.
 * @example In SQL, months_between('2024-03-16', '2024-01-01') gives 2.48387097
 */
export function months_between(
  timestamp1: OperandArgument,
  timestamp2: OperandArgument,
  roundOff?: OperandArgument,
): Column {
  return callColumn('months_between', [timestamp1, timestamp2, roundOff]);
}

/**
 * The first later date on that day of the week, named in full or by two or three letters.
 * @example In SQL, next_day('2024-02-29', 'thu') gives 2024-03-07
 */
export function next_day(startDate: OperandArgument, dayOfWeek: ValueArgument): Column {
  return callColumn('next_day', [startDate, asValue(dayOfWeek)]);
}

/**
 * The quarter of the year, from 1 to 4.
 * @example In SQL, quarter('2024-04-01') gives 2
 */
export function quarter(date: OperandArgument): Column {
  return callColumn('quarter', [date]);
}

/**
 * The whole second of a timestamp or a time, from 0 to 59.
 * @example In SQL, second('2024-02-29 13:45:30.9') gives 30
 */
export function second(expr: OperandArgument): Column {
  return callColumn('second', [expr]);
}

/**
 * A session to group by, as a struct of `start` and `end`. It ends when no row comes for the gap.
 */
export function session_window(timeColumn: OperandArgument, gapDuration: ValueArgument): Column {
  return callColumn('session_window', [timeColumn, asValue(gapDuration)]);
}

/**
 * The whole units from `start` to `end`, in one of the units of `time_trunc`.
 * @example In SQL, time_diff('minute', TIME '12:00', TIME '13:45:30') gives 105
 */
export function time_diff(
  unit: OperandArgument,
  start: OperandArgument,
  end: OperandArgument,
): Column {
  return callColumn('time_diff', [unit, start, end]);
}

/**
 * The start of the time's HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND.
 * @example In SQL, CAST(time_trunc('minute', TIME '13:45:30') AS STRING) gives 13:45:00
 */
export function time_trunc(unit: OperandArgument, time: OperandArgument): Column {
  return callColumn('time_trunc', [unit, time]);
}

/**
 * The timestamp that many microseconds after 1970-01-01 00:00 UTC.
 * @example In SQL, timestamp_micros(1) gives 1970-01-01 00:00:00.000001
 */
export function timestamp_micros(count: OperandArgument): Column {
  return callColumn('timestamp_micros', [count]);
}

/**
 * The timestamp that many milliseconds after 1970-01-01 00:00 UTC.
 * @example In SQL, timestamp_millis(-1) gives 1969-12-31 23:59:59.999
 */
export function timestamp_millis(count: OperandArgument): Column {
  return callColumn('timestamp_millis', [count]);
}

/**
 * The timestamp that many seconds after 1970-01-01 00:00 UTC.
 * @example In SQL, timestamp_seconds(90.5) gives 1970-01-01 00:01:30.5
 */
export function timestamp_seconds(count: OperandArgument): Column {
  return callColumn('timestamp_seconds', [count]);
}

/**
 * The timestamp that many units later. The unit is one from YEAR to MICROSECOND, unquoted.
 * @example In SQL, timestampadd(MONTH, 1, TIMESTAMP '2024-01-31 10:00') gives 2024-02-29 10:00:00
 */
export function timestampadd(
  unit: OperandArgument,
  quantity: OperandArgument,
  timestamp: OperandArgument,
): Column {
  return callColumn('timestampadd', [unit, quantity, timestamp]);
}

/**
 * The whole units from `start` to `end`, as the session's clocks show them.
 * @example In SQL, timestampdiff(MONTH, '2024-01-31', '2024-03-30') gives 1
 */
export function timestampdiff(
  unit: OperandArgument,
  start: OperandArgument,
  end: OperandArgument,
): Column {
  return callColumn('timestampdiff', [unit, start, end]);
}

/**
 * The date that a string spells, in the pattern if there is one; or that of a timestamp.
 * @example In SQL, to_date('2024-2-9 13:45') gives 2024-02-09
 */
export function to_date(expr: OperandArgument, fmt?: ValueArgument): Column {
  return callColumn('to_date', [expr, asValue(fmt)]);
}

/**
 * The time of day that a string spells, in the pattern if there is one.
 * @example In SQL, CAST(to_time('1.45 pm', 'h.mm a') AS STRING) gives 13:45:00
 */
export function to_time(str: OperandArgument, format?: OperandArgument): Column {
  return callColumn('to_time', [str, format]);
}

/**
 * A timestamp of the type that spark.sql.timestampType names, from a string, a date or seconds.
 * @example In SQL, to_timestamp('2024-02-09T13:45:00+01:00') gives 2024-02-09 12:45:00
 */
export function to_timestamp(expr: OperandArgument, fmt?: ValueArgument): Column {
  return callColumn('to_timestamp', [expr, asValue(fmt)]);
}

/**
 * Like `to_timestamp`, always with a time zone.
 * @example In SQL, to_timestamp_ltz(90) gives 1970-01-01 00:01:30
 */
export function to_timestamp_ltz(expr: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('to_timestamp_ltz', [expr, fmt]);
}

/**
 * Like `to_timestamp`, always without a time zone.
 * @example In SQL, to_timestamp_ntz('2024-02-09T13:45:00+01:00') gives 2024-02-09 13:45:00
 */
export function to_timestamp_ntz(expr: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('to_timestamp_ntz', [expr, fmt]);
}

/**
 * The whole seconds since 1970-01-01 00:00 UTC of a date, a timestamp, or text in a pattern.
 * @example In SQL, to_unix_timestamp('02/01/1970', 'dd/MM/yyyy') gives 86400
 */
export function to_unix_timestamp(expr: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('to_unix_timestamp', [expr, fmt]);
}

/**
 * The reverse of `from_utc_timestamp`.
 * @example In SQL, to_utc_timestamp('2024-07-01 09:00', 'Asia/Tokyo') gives 2024-07-01 00:00:00
 */
export function to_utc_timestamp(timestamp: OperandArgument, timezone: ValueArgument): Column {
  return callColumn('to_utc_timestamp', [timestamp, asValue(timezone)]);
}

/**
 * The first day of the date's YEAR, QUARTER, MONTH or WEEK. NULL for any other unit.
 * @example In SQL, trunc('2024-08-15', 'quarter') gives 2024-07-01
 */
export function trunc(date: OperandArgument, fmt: ValueArgument): Column {
  return callColumn('trunc', [date, asValue(fmt)]);
}

/**
 * Like `make_interval`, but NULL if it is too long, even with ANSI on.
 * @example In SQL, try_make_interval(2147483647) gives NULL
 */
export function try_make_interval(
  years: OperandArgument,
  months?: OperandArgument,
  weeks?: OperandArgument,
  days?: OperandArgument,
  hours?: OperandArgument,
  mins?: OperandArgument,
  secs?: OperandArgument,
): Column {
  return callColumn('try_make_interval', [years, months, weeks, days, hours, mins, secs]);
}

/**
 * Like `make_timestamp`, but NULL for a field out of range, even with ANSI on.
 * @example In SQL, try_make_timestamp(2024, 13, 1, 0, 0, 0) gives NULL
 */
export function try_make_timestamp(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('try_make_timestamp', [year, month, day, hour, min, sec, timezone]);
}

/**
 * Like `try_make_timestamp`, always with a time zone.
 * @example In SQL, try_make_timestamp_ltz(2024, 1, 1, 24, 0, 0) gives NULL
 */
export function try_make_timestamp_ltz(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('try_make_timestamp_ltz', [year, month, day, hour, min, sec, timezone]);
}

/**
 * Like `try_make_timestamp`, always without a time zone.
 * @example In SQL, try_make_timestamp_ntz(2024, 1, 1, 0, 0, 60.5) gives NULL
 */
export function try_make_timestamp_ntz(
  year?: OperandArgument,
  month?: OperandArgument,
  day?: OperandArgument,
  hour?: OperandArgument,
  min?: OperandArgument,
  sec?: OperandArgument,
  timezone?: OperandArgument,
): Column {
  return callColumn('try_make_timestamp_ntz', [year, month, day, hour, min, sec, timezone]);
}

/**
 * Like `to_date`, but NULL for text that spells no date, even with ANSI on.
 * @example In SQL, try_to_date('2023-02-29') gives NULL
 */
export function try_to_date(expr: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('try_to_date', [expr, fmt]);
}

/**
 * Like `to_time`, but NULL for text that spells no time.
 * @example In SQL, try_to_time('25:00') IS NULL gives true
 */
export function try_to_time(str: OperandArgument, format?: OperandArgument): Column {
  return callColumn('try_to_time', [str, format]);
}

/**
 * Like `to_timestamp`, but NULL for text that spells no timestamp, even with ANSI on.
 * @example In SQL, try_to_timestamp('25:00', 'HH:mm') gives NULL
 */
export function try_to_timestamp(expr: OperandArgument, fmt?: OperandArgument): Column {
  return callColumn('try_to_timestamp', [expr, fmt]);
}

/**
 * The days since 1970-01-01.
 * @example In SQL, unix_date(DATE '1970-02-01') gives 31
 */
export function unix_date(date: OperandArgument): Column {
  return callColumn('unix_date', [date]);
}

/**
 * The microseconds since 1970-01-01 00:00 UTC.
 * @example In SQL, unix_micros(TIMESTAMP '1970-01-01 00:00:01') gives 1000000
 */
export function unix_micros(timestamp: OperandArgument): Column {
  return callColumn('unix_micros', [timestamp]);
}

/**
 * The milliseconds since 1970-01-01 00:00 UTC, rounded down.
 * @example In SQL, unix_millis(TIMESTAMP '1970-01-01 00:00:01') gives 1000
 */
export function unix_millis(timestamp: OperandArgument): Column {
  return callColumn('unix_millis', [timestamp]);
}

/**
 * The seconds since 1970-01-01 00:00 UTC, rounded down.
 * @example In SQL, unix_seconds(TIMESTAMP '1969-12-31 23:59:59.5') gives -1
 */
export function unix_seconds(timestamp: OperandArgument): Column {
  return callColumn('unix_seconds', [timestamp]);
}

/**
 * Like `to_unix_timestamp`. With no arguments, it is of the present.
 * @example In SQL, unix_timestamp('1970-01-01 00:01:00') gives 60
 */
export function unix_timestamp(expr?: OperandArgument, fmt?: ValueArgument): Column {
  return callColumn('unix_timestamp', [expr, asValue(fmt)]);
}

/**
 * The day of the week, from 0 for Monday to 6 for Sunday.
 * @example In SQL, weekday('2024-02-29') gives 3
 */
export function weekday(date: OperandArgument): Column {
  return callColumn('weekday', [date]);
}

/**
 * The ISO week of the year. Weeks start on Monday, and week 1 has the year's first Thursday.
 * @example In SQL, weekofyear('2021-01-03') gives 53
 */
export function weekofyear(date: OperandArgument): Column {
  return callColumn('weekofyear', [date]);
}

/**
 * The windows that hold a time, as a struct of `start` and `end`, to group by. They begin every
 * `slide_duration`, counted from `start_time` after 1970-01-01 00:00 UTC.
 */
export function window(
  timeColumn: OperandArgument,
  windowDuration: ValueArgument,
  slideDuration?: ValueArgument,
  startTime?: ValueArgument,
): Column {
  return callColumn('window', [
    timeColumn,
    asValue(windowDuration),
    asValue(slideDuration),
    asValue(startTime),
  ]);
}

/** The last microsecond of a window. */
export function window_time(windowColumn: OperandArgument): Column {
  return callColumn('window_time', [windowColumn]);
}

/**
 * The year of a date.
 * @example In SQL, year('2024-02-29') gives 2024
 */
export function year(date: OperandArgument): Column {
  return callColumn('year', [date]);
}
