import { analyze } from '../analyzer/analyze.js';
import { type Binding, CatalogEnvironment } from '../catalog/catalog-environment.js';
import { NO_PARAMETERS, type Parameters } from '../catalog/entries.js';
import { tableOfBatches } from '../catalog/memory-table.js';
import { optimize } from '../optimizer/optimize.js';
import { execute } from '../physical/execution/execute.js';
import { describePhysicalPlan } from '../physical/explain.js';
import type { PhysicalPlan } from '../physical/plan.js';
import { planQuery } from '../physical/planner/planner.js';
import type { RunOptions } from '../physical/execution/options.js';
import { Profile } from '../physical/execution/profile.js';
import type { LogicalPlan } from '../logical/logical.js';
import type { Relation } from '../syntax/relation.js';
import type { Table } from '../syntax/table.js';
import { withFields } from '../syntax/with-fields.js';
import type { Settings } from '../settings/settings.js';
import type { BoundRelation } from '../syntax/frame.js';
import type { Batch } from '../vector/batch.js';
import { compactBatches } from '../vector/compact.js';
import { type CacheReader, replaceCached } from './cached-plans.js';
import type { Cache } from './caches.js';
import { asSparkError } from './failures.js';
import { schemaOf } from './result-schema.js';
import type { SessionState } from './session-state.js';

/**
 * Takes the queries of one statement or action from tree to batches. Analysis must happen in the
 * statement's turn in the queue. Its plan holds the tables' contents, and so can run at any time.
 */
export class StatementRun {
  readonly state: SessionState;
  readonly settings: Settings;
  readonly environment: CatalogEnvironment;
  /** The signal and the watcher of every query that it runs. */
  options: RunOptions = {};
  /** Those that the analyzer met, by id. */
  readonly #caches = new Map<number, Cache>();

  constructor(state: SessionState, settings: Settings, parameters: Parameters = NO_PARAMETERS) {
    this.state = state;
    this.settings = settings;
    this.environment = new CatalogEnvironment(
      { family: state.family, catalog: state.catalog, settings, parameters },
      {
        now: Date.now() * 1000,
        snapshotOf: (entry, readSettings) => entry.contents.load(entry, readSettings),
        open: (read, readSettings) => state.open(read, readSettings),
        cacheIdOf: (subject, catalog) => {
          const cache = state.caches.find(subject, catalog);
          if (cache) this.#caches.set(cache.id, cache);
          return cache?.id;
        },
      },
    );
  }

  /** Fixes the meaning of a tree's names, wherever and whenever it is used. */
  bind(input: Relation): BoundRelation {
    const { family, catalog } = this.state;
    const { settings, parameters } = this.environment;
    const binding: Binding = { family, catalog, settings, parameters };
    return { kind: 'bound', input, binding };
  }

  analyze(query: Relation): Promise<LogicalPlan> {
    return analyze(query, this.environment);
  }

  /** The optimized plan as it stands: it reads the caches that are filled, and fills none. */
  preview(analyzed: LogicalPlan): Promise<LogicalPlan> {
    return this.#optimize(analyzed, ({ cacheId }, sources) =>
      this.#caches.get(cacheId)?.find(sources),
    );
  }

  /** Work is done only as batches are asked for, unless it is `eager`, which is faster. */
  async *stream(analyzed: LogicalPlan, { eager = false } = {}): AsyncGenerator<Batch> {
    try {
      yield* execute(await this.#plan(analyzed), withFields(this.options, { eager }));
    } catch (error) {
      throw asSparkError(error);
    }
  }

  async collect(analyzed: LogicalPlan): Promise<Batch[]> {
    const batches: Batch[] = [];
    for await (const batch of this.stream(analyzed, { eager: true })) batches.push(batch);
    return batches;
  }

  /** Runs the query, and describes its plan with the rows and time of each step. */
  async measure(analyzed: LogicalPlan): Promise<string> {
    const plan = await this.#plan(analyzed);
    const profile = new Profile();
    const batches = execute(plan, { ...this.options, profile });
    while (!(await batches.next()).done);
    return describePhysicalPlan(plan, profile);
  }

  /** Fills the caches that the plan reads. */
  async #plan(analyzed: LogicalPlan): Promise<PhysicalPlan> {
    const optimized = await this.#optimize(analyzed, ({ cacheId, input }, sources) => {
      const cache = this.#caches.get(cacheId);
      return cache?.find(sources) ?? cache?.fill(sources, this.#materialize(input));
    });
    return planQuery(optimized, this.settings);
  }

  async #optimize(analyzed: LogicalPlan, read: CacheReader): Promise<LogicalPlan> {
    const plan = this.#caches.size > 0 ? await replaceCached(analyzed, read) : analyzed;
    return optimize(plan, this.settings);
  }

  async #materialize(plan: LogicalPlan): Promise<Table> {
    return tableOfBatches('cache', schemaOf(plan), compactBatches(await this.collect(plan)));
  }
}
