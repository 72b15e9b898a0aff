import type { Entry } from '../../catalog/entries.js';
import type { Relation } from '../../syntax/relation.js';
import type { Cache, Refresh, Uncache } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { createView } from './create-view.js';
import { noFunction } from './functions.js';

export async function cache({ name, lazy, query }: Cache, run: StatementRun): Promise<void> {
  if (query) await createView({ name, lifetime: 'temporary', onConflict: 'fail', query }, run);
  const filling = run.next();
  run.state.caches.add(cacheSubjectOf(filling.environment.requireRelation(name), filling));
  if (!lazy) await filling.collect(await filling.analyze({ kind: 'named', name }));
}

export function uncache({ name, ifExists }: Uncache, run: StatementRun): void {
  const { environment, state } = run;
  if (!name) state.caches.clear();
  else if (!ifExists || environment.findRelation(name)) {
    state.caches.remove(cacheSubjectOf(environment.requireRelation(name), run));
  }
}

/** Files are listed again when they are next read, and a cache notices if they differ. */
export function refresh({ name, isFunction }: Refresh, { environment, state }: StatementRun): void {
  if (name && isFunction) {
    if (!environment.findSqlFunction(name)) throw noFunction(name);
    return;
  }
  if (name) environment.requireRelation(name);
  state.forgetListings();
}

/**
 * What holds the cache, so that all the names of the same rows share one: the table behind
 * `spark.table(name)`, and the DataFrame behind the view that it was registered as.
 */
export function cacheSubjectOf(named: Relation | Entry, run: StatementRun): Relation | Entry {
  if (named.kind === 'view') {
    return named.query.kind === 'frame' ? cacheSubjectOf(named.query.input, run) : named;
  }
  const [tree, environment] =
    named.kind === 'bound'
      ? [named.input, run.environment.environmentOf(named)]
      : [named, run.environment];
  if (tree.kind === 'frame') return cacheSubjectOf(tree.input, run);
  const entry = tree.kind === 'named' && environment.findRelation(tree.name);
  return entry ? cacheSubjectOf(entry, run) : named;
}
