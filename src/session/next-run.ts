import type { Parameters } from '../catalog/entries.js';
import { StatementRun } from './statement-run.js';

/** A run for the next part of a statement. It sees what the parts before it did to the catalog. */
export function nextRun(
  run: StatementRun,
  parameters: Parameters = run.environment.parameters,
): StatementRun {
  const next = new StatementRun(run.state, run.settings, parameters);
  next.options = run.options;
  return next;
}
