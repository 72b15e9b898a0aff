/** What a step of a local session asks, as calls to the engine. */
import { withFunction } from '../catalog/catalog.js';
import { NO_REFERENCES } from '../catalog/entries.js';
import { tableOfBatches } from '../catalog/memory-table.js';
import { cacheSubjectOf } from './commands/cache.js';
import { storeView } from './commands/create-view.js';
import { insertInto, saveAsTable } from './commands/save.js';
import { explainQuery } from './explain.js';
import { schemaOf } from './result-schema.js';
import type { StatementRun } from './statement-run.js';
import { notImplemented } from '../errors/spark-error.js';
import { parseQualifiedName } from '../parser/parse.js';
import { transformPlanDeep } from '../logical/plan-tree.js';
import type { Relation } from '../syntax/relation.js';
import type { Explain } from '../syntax/statement.js';
import type { UserFunction } from '../syntax/user-function.js';
import { setting, type Settings } from '../settings/settings.js';
import type { StructType } from '../types/data-type.js';
import { compactBatches } from '../vector/compact.js';
import type { QueryResult, Reading, Turn, ViewRequest, WriteRequest } from './backend.js';
import type { CatalogOperations } from './catalog.js';
import { localCatalog } from './local-catalog.js';

export class LocalTurn implements Turn {
  readonly #run: StatementRun;

  constructor(run: StatementRun) {
    this.#run = run;
  }

  get settings(): Settings {
    return this.#run.settings;
  }

  get catalog(): CatalogOperations {
    return localCatalog(this.#run);
  }

  async schemaOf(query: Relation): Promise<StructType> {
    return schemaOf(await this.#run.analyze(query));
  }

  /** Each reading of the batches runs the query anew, which is what an RDD needs. */
  async start(query: Relation, { eager }: Reading = {}): Promise<QueryResult> {
    const plan = await this.#run.analyze(query);
    const batches = { [Symbol.asyncIterator]: () => this.#run.stream(plan, { eager }) };
    return { schema: schemaOf(plan), settings: this.settings, batches };
  }

  explain(query: Relation, mode: Explain['mode']): Promise<string> {
    return explainQuery(query, mode, this.#run);
  }

  async inputFiles(query: Relation): Promise<string[]> {
    const paths = new Set<string>();
    transformPlanDeep(await this.#run.analyze(query), (node) => {
      if (node.kind === 'scan' && node.table.storage.kind === 'files') {
        for (const { path } of node.table.storage.files) paths.add(path);
      }
      return node;
    });
    return [...paths];
  }

  async checkpoint(query: Relation): Promise<Relation> {
    const plan = await this.#run.analyze(query);
    const batches = compactBatches(await this.#run.collect(plan));
    return { kind: 'local', table: tableOfBatches('checkpoint', schemaOf(plan), batches) };
  }

  cache(query: Relation): void {
    this.#run.state.caches.add(cacheSubjectOf(query, this.#run));
  }

  uncache(query: Relation): void {
    this.#run.state.caches.remove(cacheSubjectOf(query, this.#run));
  }

  async createView(query: Relation, view: ViewRequest): Promise<void> {
    await this.#run.analyze(query);
    const name = parseQualifiedName(view.name, this.settings);
    // The tree's names are bound already, so the view depends on none in the catalog.
    storeView({ ...view, name }, { query, references: NO_REFERENCES }, this.#run);
  }

  async write(query: Relation, { target, ...request }: WriteRequest): Promise<void> {
    if (target.kind === 'save') return this.#writeFiles(query, target.path, request);
    const name = parseQualifiedName(target.table, this.settings);
    if (target.kind === 'saveAsTable') return saveAsTable({ ...request, name, query }, this.#run);
    return insertInto({ name, query, overwrite: request.mode === 'overwrite' }, this.#run);
  }

  registerFunction(definition: UserFunction): void {
    const { state } = this.#run;
    state.catalog = withFunction(state.catalog, definition);
  }

  async #writeFiles(
    query: Relation,
    path: string | undefined,
    { format, buckets, partitionedBy, ...request }: Omit<WriteRequest, 'target'>,
  ): Promise<void> {
    if (buckets) throw notImplemented('buckets outside saveAsTable');
    const { writeTable } = await import('../tables/folder/write.js');
    const plan = await this.#run.analyze(query);
    await writeTable(
      {
        ...request,
        path,
        format: format ?? setting(this.settings, 'spark.sql.sources.default'),
        schema: schemaOf(plan),
        partitionBy: partitionedBy,
      },
      this.#run.stream(plan),
      this.settings,
    );
  }
}
