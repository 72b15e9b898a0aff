import type { Uncache } from '../../plan/syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { cacheSubjectOf } from './cache.js';

export function uncache({ name, ifExists }: Uncache, run: StatementRun): void {
  const { environment, state } = run;
  if (!name) state.caches.clear();
  else if (!ifExists || environment.findRelation(name)) {
    state.caches.remove(cacheSubjectOf(environment.requireRelation(name), run));
  }
}
