import { withoutEntry } from '../../catalog/catalog.js';
import { lifetimeOf } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Drop } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';

export function drop({ object, name, ifExists }: Drop, { environment, state }: StatementRun): void {
  if (ifExists && !environment.findRelation(name)) return;
  const entry = environment.requireRelation(name);
  // Either command drops a temporary view.
  if (entry.kind !== object && lifetimeOf(entry) === 'permanent') {
    const message = `${nameText(name)} is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`;
    throw new SparkError('WRONG_COMMAND_FOR_OBJECT_TYPE', message);
  }
  state.caches.remove(entry);
  state.catalog = withoutEntry(state.catalog, entry);
}
