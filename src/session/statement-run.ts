import { analyze, checkQuery } from '../analyzer/analyze.js';
import { type Binding, CatalogEnvironment } from '../catalog/catalog-environment.js';
import { withFunction } from '../catalog/catalog.js';
import {
  NO_PARAMETERS,
  NO_REFERENCES,
  type Parameters,
  type StoredTable,
} from '../catalog/entries.js';
import { unlessCancelled } from '../errors/cancelled.js';
import type { LogicalPlan } from '../logical/logical.js';
import { transformPlanDeep } from '../logical/plan-tree.js';
import { schemaOf } from '../logical/result-schema.js';
import type { Table } from '../logical/table.js';
import { queryOf, type StatementPlan, withQuery } from '../logical/write.js';
import { optimize } from '../optimizer/optimize.js';
import { parseQualifiedName } from '../parser/parse.js';
import { execute, type ExecuteOptions } from '../physical/execution/execute.js';
import type { RunOptions } from '../physical/execution/options.js';
import type { PhysicalPlan } from '../physical/plan.js';
import { planStatement } from '../physical/planner/planner.js';
import type { Settings } from '../settings/settings.js';
import type { BoundRelation } from '../syntax/frame.js';
import type { Relation } from '../syntax/relation.js';
import type { RowChange } from '../syntax/row-change.js';
import type { Explain } from '../syntax/statement.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import type { UserFunction } from '../syntax/user-function.js';
import type { TableAddress } from '../tables/address.js';
import { snapshotOfBatches } from '../tables/memory/rows.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vector/batch.js';
import { compactBatches } from '../vector/compact.js';
import type {
  QueryResult,
  Reading,
  QueryEngine,
  TableWrite,
  ViewRequest,
  WriteRequest,
} from './session.js';
import { type CacheReader, replaceCached } from './cached-plans.js';
import type { CachedRows } from './caches.js';
import type { CatalogOperations } from './catalog.js';
import { cacheSubjectOf } from './commands/cache.js';
import { storeView } from './commands/create-view.js';
import { deltaCommands } from './commands/delta/route.js';
import { save } from './commands/save.js';
import { writeTo } from './commands/write-to.js';
import { embeddedCatalog } from './embedded-catalog.js';
import { explainPlan } from './explain.js';
import { asSparkError } from './failures.js';
import type { StatementState } from './statement-state.js';
import { refuseSpatialResult } from './spatial-results.js';
import type { LocalVariables } from '../catalog/local-variables.js';

export interface RunInputs {
  readonly settings: Settings;
  readonly parameters?: Parameters;
  /** The signal and the watcher of every query that it runs. */
  readonly options?: RunOptions;
  /** How many statements it is nested in. */
  readonly depth?: number;
  readonly locals?: LocalVariables;
}

/**
 * Takes the queries and writes of one statement or action from tree to batches. They are analyzed
 * while the statement lasts. A plan holds its snapshots, and so can run at any time.
 */
export class StatementRun implements QueryEngine {
  readonly settings: Settings;
  readonly environment: CatalogEnvironment;
  /** Those that the analyzer met, by id. */
  readonly #caches = new Map<number, CachedRows>();

  constructor(
    readonly state: StatementState,
    readonly inputs: RunInputs,
  ) {
    const { settings, parameters = NO_PARAMETERS } = inputs;
    this.settings = settings;
    this.environment = new CatalogEnvironment(
      { family: state.family, catalog: state.catalog, settings, parameters, locals: inputs.locals },
      {
        now: Date.now() * 1000,
        snapshotOf: async (entry, readSettings, options) =>
          (await state.tableOf(entry, readSettings, options)).snapshot(),
        open: (read, readSettings) => state.open(read, readSettings),
        cacheIdOf: (subject, catalog) => {
          const cache = state.caches.find(subject, catalog);
          if (cache) this.#caches.set(cache.id, cache);
          return cache?.id;
        },
      },
    );
  }

  /** A run for the next part of the statement. It sees what the parts before did to the catalog. */
  next(changes: Partial<RunInputs> = {}): StatementRun {
    return new StatementRun(this.state, { ...this.inputs, ...changes });
  }

  /** Fixes the meaning of a tree's names, wherever and whenever it is used. */
  bind(input: Relation): BoundRelation {
    const { family, catalog } = this.state;
    const { settings, parameters } = this.environment;
    const binding: Binding = { family, catalog, settings, parameters, locals: this.inputs.locals };
    return { kind: 'bound', input, binding };
  }

  analyze(query: Relation): Promise<LogicalPlan> {
    return unlessCancelled(this.inputs.options?.signal, () => analyze(query, this.environment));
  }

  tableOf(entry: StoredTable, options?: Options): Promise<Table> {
    return this.state.tableOf(entry, this.settings, options);
  }

  tableAt(address: TableAddress): Promise<Table> {
    return this.state.tableAt(address, this.settings);
  }

  /** Analyzes a query only for its errors and its columns. */
  check(query: Relation): Promise<LogicalPlan> {
    return unlessCancelled(this.inputs.options?.signal, () => checkQuery(query, this.environment));
  }

  /** The optimized plan as it stands: it reads the caches that are filled, and fills none. */
  preview(analyzed: StatementPlan): Promise<StatementPlan> {
    return this.#optimize(analyzed, ({ cacheId }, sources) =>
      this.#caches.get(cacheId)?.find(sources),
    );
  }

  /** Fills the caches that the plan reads. */
  async plan(analyzed: StatementPlan): Promise<PhysicalPlan> {
    refuseSpatialResult(analyzed);
    const optimized = await this.#optimize(analyzed, ({ cacheId, input }, sources) => {
      const cache = this.#caches.get(cacheId);
      return cache?.find(sources) ?? cache?.fill(sources, this.#materialize('cache', input));
    });
    return planStatement(optimized, this.settings);
  }

  /** Work is done only as batches are asked for, unless it is `eager`, which is faster. */
  async *stream(
    analyzed: StatementPlan,
    { eager }: Pick<ExecuteOptions, 'eager'> = {},
  ): AsyncGenerator<Batch> {
    const { signal, onProgress } = this.inputs.options ?? {};
    try {
      yield* execute(await this.plan(analyzed), { signal, onProgress, eager });
    } catch (error) {
      throw asSparkError(error);
    }
  }

  /** Runs a plan to its end. A write gives no batches. */
  async collect(analyzed: StatementPlan): Promise<Batch[]> {
    const batches: Batch[] = [];
    for await (const batch of this.stream(analyzed, { eager: true })) batches.push(batch);
    return batches;
  }

  get catalog(): CatalogOperations {
    return embeddedCatalog(this);
  }

  async schemaOf(query: Relation): Promise<StructType> {
    return schemaOf(await this.check(query));
  }

  /** Each reading of the batches runs the query anew, which is what an RDD needs. */
  async start(query: Relation, reading: Reading = {}): Promise<QueryResult> {
    const plan = await this.analyze(query);
    const batches = { [Symbol.asyncIterator]: () => this.stream(plan, reading) };
    return { schema: schemaOf(plan), settings: this.settings, batches };
  }

  explain(query: Relation, mode: Explain['mode']): Promise<string> {
    return explainPlan(query, () => this.analyze(query), mode, this);
  }

  async inputFiles(query: Relation): Promise<string[]> {
    const paths = new Set<string>();
    transformPlanDeep(await this.analyze(query), (node) => {
      if (node.kind === 'scan' && node.table.storage.kind === 'files') {
        for (const { path } of node.table.storage.files) paths.add(path);
      }
      return node;
    });
    return [...paths];
  }

  async checkpoint(query: Relation): Promise<Relation> {
    return {
      kind: 'local',
      table: await this.#materialize('checkpoint', await this.analyze(query)),
    };
  }

  cache(query: Relation): void {
    this.state.caches.add(cacheSubjectOf(query, this));
  }

  uncache(query: Relation): void {
    this.state.caches.remove(cacheSubjectOf(query, this));
  }

  async createView(query: Relation, view: ViewRequest): Promise<void> {
    await this.check(query);
    const name = parseQualifiedName(view.name, this.settings);
    // The tree's names are bound already, so the view depends on none in the catalog.
    storeView({ ...view, name }, { query, references: NO_REFERENCES }, this);
  }

  write(query: Relation, request: WriteRequest): Promise<void> {
    return save(query, request, this);
  }

  writeTo(query: Relation, request: TableWrite): Promise<void> {
    return writeTo(query, request, this);
  }

  async changeRows(change: RowChange): Promise<Relation> {
    return (await deltaCommands()).changeRows(change, this);
  }

  registerFunction(definition: UserFunction): void {
    this.state.catalog = withFunction(this.state.catalog, definition);
  }

  async #optimize(analyzed: StatementPlan, read: CacheReader): Promise<StatementPlan> {
    const query = queryOf(analyzed);
    const plan = this.#caches.size > 0 ? await replaceCached(query, read) : query;
    return withQuery(analyzed, optimize(plan, this.settings));
  }

  async #materialize(name: string, plan: LogicalPlan): Promise<Snapshot> {
    return snapshotOfBatches(name, schemaOf(plan), compactBatches(await this.collect(plan)));
  }
}
