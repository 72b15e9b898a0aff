import type { Table } from 'apache-arrow';
import { Library } from '../../functions/library.js';

/** Arrow is slow to import, so all that needs its code is loaded on first use. */
export const arrowLibrary = new Library(() => import('./exchange.js'));

export async function loadArrow(): Promise<typeof arrowLibrary.module> {
  await arrowLibrary.load();
  return arrowLibrary.module;
}

/** Goes by Arrow's own mark, which needs no import and also holds for another copy of the package. */
export function isArrow(value: unknown, kind: 'Table' | 'RecordBatch' | 'Vector'): boolean {
  return Symbol.for(`apache-arrow/${kind}`) in Object(value);
}

export function isArrowTable(value: unknown): value is Table {
  return isArrow(value, 'Table');
}
