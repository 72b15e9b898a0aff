import type { DataType } from '../../types/data-type.js';

export function isInterval({ kind }: DataType): boolean {
  return kind === 'yearMonthInterval' || kind === 'dayTimeInterval' || kind === 'calendarInterval';
}
