/** `format('jdbc')`: Spark's URL, options and types, spoken to PostgreSQL through `pg`. */
import type { Connector } from '../../formats/format.js';
import { listRemoteParts, openRemote, readRemote } from './read.js';
import { writeRemote } from './write.js';

export const jdbcConnector: Connector = {
  kind: 'external',
  open: openRemote,
  listParts: listRemoteParts,
  read: readRemote,
  write: writeRemote,
};
