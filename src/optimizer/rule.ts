import type { LogicalPlan } from '../logical/logical.js';
import type { Settings } from '../settings/settings.js';

/** A pure rewrite of a whole plan that keeps its rows and its output columns, in order. */
export interface Rule {
  readonly name: string;
  /** Whether the physical planner relies on it, so that it runs even with the optimizer off. */
  readonly required?: boolean;
  readonly apply: (plan: LogicalPlan, settings: Settings) => LogicalPlan;
}
