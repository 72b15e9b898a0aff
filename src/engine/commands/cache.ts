import type { Entry } from '../../catalog/entries.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { Cache } from '../../plan/syntax/statement.js';
import { StatementRun } from '../statement-run.js';
import { createView } from './create-view.js';

export async function cache({ name, lazy, query }: Cache, run: StatementRun): Promise<void> {
  if (query) await createView({ name, lifetime: 'temporary', onConflict: 'fail', query }, run);
  // A new run sees the new view.
  const filling = new StatementRun(run.state, run.settings);
  run.state.caches.add(cacheSubjectOf(filling.environment.requireRelation(name), filling));
  if (!lazy) await filling.collect(await filling.analyze({ kind: 'named', name }));
}

/**
 * What holds the cache, so that all the names of the same rows share one: the table behind
 * `spark.table(name)`, and the DataFrame behind the view that it was registered as.
 */
export function cacheSubjectOf(named: Relation | Entry, run: StatementRun): Relation | Entry {
  if (named.kind === 'view' && run.state.bindings.has(named.query)) {
    return cacheSubjectOf(named.query, run);
  }
  if (named.kind !== 'named') return named;
  const environment = run.environment.environmentOf(named) ?? run.environment;
  const entry = environment.findRelation(named.name);
  return entry ? cacheSubjectOf(entry, run) : named;
}
