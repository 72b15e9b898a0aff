/** `format('jdbc')`: Spark's URL, options and types, spoken to PostgreSQL through `pg`. */
import { contextOf } from '../../formats/context.js';
import type { TableKind } from '../kind.js';
import { jdbcSnapshot, jdbcSplits, readJdbcSplit } from './read.js';
import { beginJdbcWrite } from './write.js';

export const jdbcKind: TableKind<number> = {
  table(address, settings) {
    const context = contextOf(address.options, settings);
    return {
      name: context.options.text('dbtable') ?? 'a query',
      capabilities: ['append', 'overwrite'],
      snapshot: () => jdbcSnapshot(address, context),
      begin: (change, signal) => beginJdbcWrite(change, context, signal),
    };
  },
  splits: jdbcSplits,
  read: readJdbcSplit,
};
