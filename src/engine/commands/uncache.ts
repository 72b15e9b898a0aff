import type { Uncache } from '../../plan/syntax/statement.js';
import type { StatementRun } from '../statement-run.js';

export function uncache({ name, ifExists }: Uncache, { environment, state }: StatementRun): void {
  if (!name) state.caches.clear();
  else if (!ifExists || environment.findRelation(name)) {
    state.caches.remove(environment.requireRelation(name));
  }
}
