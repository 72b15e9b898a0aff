import type { Entry } from '../../catalog/entries.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { Cache } from '../../plan/syntax/statement.js';
import { StatementRun } from '../statement-run.js';
import { createView } from './create-view.js';

export async function cache({ name, lazy, query }: Cache, run: StatementRun): Promise<void> {
  if (query) await createView({ name, lifetime: 'temporary', onConflict: 'fail', query }, run);
  // A new run sees the new view.
  const filling = new StatementRun(run.state, run.settings);
  run.state.caches.add(filling.environment.requireRelation(name));
  if (!lazy) await filling.collect(await filling.analyze({ kind: 'named', name }));
}

/** What caching a DataFrame caches. For `spark.table(name)` it is the table, for all its readers. */
export function cacheSubjectOf(relation: Relation, run: StatementRun): Relation | Entry {
  if (relation.kind !== 'named') return relation;
  const environment = run.environment.environmentOf(relation) ?? run.environment;
  return environment.findRelation(relation.name) ?? relation;
}
