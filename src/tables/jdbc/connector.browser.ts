/** What `connector.ts` is in the bundle for browsers, which have no sockets. */
import { notImplemented } from '../../errors/spark-error.js';
import type { Connector } from '../../formats/format.js';

function refuse(): never {
  throw notImplemented('the format jdbc in a browser');
}

export const jdbcConnector: Connector = {
  kind: 'external',
  open: refuse,
  listParts: refuse,
  read: refuse,
  write: refuse,
};
