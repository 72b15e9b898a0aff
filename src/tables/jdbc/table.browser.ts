/** What `table.ts` is in the bundle for browsers, which have no sockets. */
import { notImplemented } from '../../errors/spark-error.js';
import type { TableKind } from '../kind.js';

function refuse(): never {
  throw notImplemented('the format jdbc in a browser');
}

export const jdbcKind: TableKind = { table: refuse, splits: refuse, read: refuse };
