/** Weeks as ISO 8601 counts them: from Monday, each in the year that has its Thursday. */
import { civilOf, daysOf, weekdayOf } from '../../types/calendar.js';

function thursdayOfWeek(days: number): number {
  return days - weekdayOf(days) + 3;
}

export function yearOfWeek(days: number): number {
  return civilOf(thursdayOfWeek(days)).year;
}

export function weekOfYear(days: number): number {
  return Math.floor((thursdayOfWeek(days) - daysOf(yearOfWeek(days), 1, 1)) / 7) + 1;
}
