/** What a step of a remote session asks, as calls to the server. */
import {
  needsJavaScript,
  type QueryResult,
  type Reading,
  type ViewRequest,
  type WriteRequest,
} from '../../session/backend.js';
import type { CatalogOperations } from '../../session/catalog.js';
import type { ClusterTurn } from './remote.js';
import { tableOfBatches } from '../../catalog/memory-table.js';
import { GLOBAL_DATABASE, lastPart } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { parseQualifiedName } from '../../parser/parse.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { RemoteRelation } from '../../syntax/cluster.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Explain } from '../../syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { backquoted, type StructType } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { clusterCatalog } from './catalog.js';
import type { EarlierFrames } from './earlier-frames.js';
import type { Message } from '../protocol/messages.js';
import { EXPLAIN_MODE, SAVE_METHOD, SAVE_MODE } from '../protocol/service.js';
import { gathered, reported, type Responses, resultOf } from './results.js';
import { Translator } from './translate/relations.js';
import { batchesIn } from './translate/rows.js';
import { schemaOf } from '../protocol/types.js';
import type { Channel } from './transport/channel.js';
import { execute } from './transport/execution.js';
import type { RunningQueries } from './running-queries.js';

const MOST_ROWS = 2 ** 31 - 1;

/** What the turns of one session share. */
export interface Link {
  readonly channel: Channel;
  readonly runningQueries: RunningQueries;
  readonly earlierFrames: EarlierFrames;
}

export class ConnectTurn implements ClusterTurn {
  readonly settings: Settings;
  readonly #link: Link;
  readonly #options: RunOptions;
  readonly #translator: Translator;

  constructor(link: Link, settings: Settings, options: RunOptions) {
    this.settings = settings;
    this.#link = link;
    this.#options = options;
    this.#translator = new Translator(settings, link.earlierFrames, {
      schemaOf: (query) => this.schemaOf(query),
      collect: async (query) => this.#collect(await this.#translator.translate(query)),
    });
  }

  get catalog(): CatalogOperations {
    return clusterCatalog(async (catalog) => {
      const [own, global] = [catalog.dropTempView?.text, catalog.dropGlobalTempView?.text];
      if (own !== undefined) await this.keepReadersOf([own]);
      if (global !== undefined) await this.keepReadersOf([GLOBAL_DATABASE, global]);
      await this.#link.runningQueries.settled();
      const { schema, batches } = await this.#collect({ catalog });
      return { schema, rows: batches.flatMap((batch) => rowsOf(batch)) };
    });
  }

  async schemaOf(query: Relation): Promise<StructType> {
    if (query.kind === 'local') return query.table.schema;
    return this.#schemaOf(await this.#translator.translate(query));
  }

  async start(query: Relation, { eager, last }: Reading = {}): Promise<QueryResult> {
    const { settings } = this;
    if (query.kind === 'local' && query.table.storage.kind === 'memory') {
      const { schema, storage } = query.table;
      return { schema, settings, batches: replayed(Promise.resolve(storage.batches)) };
    }
    const input = await this.#translator.translate(query);
    const plan = last === undefined ? input : { tail: { input, count: Math.min(last, MOST_ROWS) } };
    const { schema, batches } = await resultOf(this.#execute({ query: plan }));
    if (!eager) return { schema, settings, batches };
    return {
      schema,
      settings,
      batches: replayed(this.#link.runningQueries.add(gathered(batches))),
    };
  }

  async statement(sql: RemoteRelation): Promise<Relation> {
    const statement = await this.#translator.translate(sql);
    const responses = await this.#command({ sql: { statement } });
    // The server runs a command at once and gives its output. A query it only gives back.
    const { rows } = responses.find(({ sqlResult }) => sqlResult)?.sqlResult?.relation ?? {};
    if (!rows?.arrow) return sql;
    const schema = await this.#schemaOf({ rows });
    const table = tableOfBatches('output', schema, [...batchesIn(rows.arrow, schema)]);
    return { kind: 'local', table };
  }

  async explain(query: Relation, mode: Explain['mode']): Promise<string> {
    if (mode === 'analyze') {
      const message = "Spark has no explain mode 'analyze'. Its web UI has the rows and times.";
      throw new SparkError('UNSUPPORTED_CONNECT_FEATURE.EXPLAIN_ANALYZE', message);
    }
    const plan = { query: await this.#translator.translate(query) };
    const { explain } = await this.#analyze({ explain: { plan, explainMode: EXPLAIN_MODE[mode] } });
    return explain?.text ?? '';
  }

  async inputFiles(query: Relation): Promise<string[]> {
    const plan = { query: await this.#translator.translate(query) };
    return [...((await this.#analyze({ inputFiles: { plan } })).inputFiles?.texts ?? [])];
  }

  async checkpoint(relation: Relation, storage: 'reliable' | 'local'): Promise<Relation> {
    const query = await this.#translator.translate(relation);
    const local = storage === 'local';
    const responses = await this.#command({ checkpoint: { query, local, eager: true } });
    const { kept } = responses.find(({ checkpoint }) => checkpoint)?.checkpoint ?? {};
    return { kind: 'remote', source: { checkpointId: kept?.text ?? '' } };
  }

  async cache(query: Relation): Promise<void> {
    await this.#analyze({ cache: { relation: await this.#translator.translate(query) } });
  }

  async uncache(query: Relation): Promise<void> {
    await this.#analyze({ uncache: { relation: await this.#translator.translate(query) } });
  }

  async createView(relation: Relation, { name, lifetime, onConflict }: ViewRequest): Promise<void> {
    const [global, replace] = [lifetime === 'globalTemporary', onConflict === 'replace'];
    const parts = parseQualifiedName(name, this.settings);
    await this.keepReadersOf(global ? [GLOBAL_DATABASE, ...parts] : parts);
    const query = await this.#translator.translate(relation);
    await this.#command({ createView: { query, name, global, replace } });
  }

  async keepReadersOf(view: QualifiedName): Promise<void> {
    const { earlierFrames } = this.#link;
    if (!earlierFrames.mayRead(lastPart(view))) return;
    if (!(await this.catalog.tableExists(view.map(backquoted).join('.')))) return;
    await earlierFrames.keep(lastPart(view), async (relation, name) => {
      try {
        const query = await this.#translator.translate(relation);
        await this.#command({ createView: { query, name } });
        return true;
      } catch (error) {
        // The mistake of a DataFrame is raised by its own actions.
        if (error instanceof SparkError && error.sqlState.startsWith('42')) return false;
        throw error;
      }
    });
  }

  async write(relation: Relation, request: WriteRequest): Promise<void> {
    const { target, mode, format, options, partitionedBy, buckets } = request;
    const query = await this.#translator.translate(relation);
    const place =
      target.kind === 'save'
        ? { path: target.path }
        : { table: { name: target.table, method: SAVE_METHOD[target.kind] } };
    const layout = { partitionedBy, buckets, sortedBy: buckets?.sortedBy };
    await this.#command({
      write: { query, ...place, ...layout, format, options, mode: SAVE_MODE[mode] },
    });
  }

  registerFunction(): never {
    throw needsJavaScript('JavaScript functions');
  }

  async #schemaOf(query: Message<'Relation'>): Promise<StructType> {
    return schemaOf((await this.#analyze({ schema: { plan: { query } } })).schema?.type);
  }

  #analyze(request: Message<'AnalyzeRequest'>): Promise<Message<'AnalyzeResponse'>> {
    return this.#link.channel.call('AnalyzePlan', request, this.#options.signal);
  }

  async #collect(query: Message<'Relation'>): Promise<{ schema: StructType; batches: Batch[] }> {
    const { schema, batches } = await resultOf(this.#execute({ query }));
    return { schema, batches: await gathered(batches) };
  }

  async #command(command: Message<'Command'>): Promise<Message<'ExecuteResponse'>[]> {
    await this.#link.runningQueries.settled();
    return gathered(this.#execute({ command }));
  }

  #execute(plan: Message<'Plan'>): Responses {
    return reported(execute(this.#link.channel, plan, this.#options.signal), this.#options);
  }
}

async function* replayed(batches: Promise<readonly Batch[]>): AsyncGenerator<Batch> {
  yield* await batches;
}
