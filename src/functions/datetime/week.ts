/** Weeks as ISO 8601 counts them: from Monday, each in the year that has its Thursday. */
import { civilOf, daysOf } from '../../types/calendar.js';

/** From 0 for Monday. Day zero, 1970-01-01, was a Thursday. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

function thursdayOfWeek(days: number): number {
  return days - weekdayOf(days) + 3;
}

export function yearOfWeek(days: number): number {
  return civilOf(thursdayOfWeek(days)).year;
}

export function weekOfYear(days: number): number {
  return Math.floor((thursdayOfWeek(days) - daysOf(yearOfWeek(days), 1, 1)) / 7) + 1;
}
