/** What a step of a remote session asks, as calls to the server. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  needsJavaScript,
  type QueryResult,
  type Reading,
  type TableWrite,
  type ViewRequest,
  type WriteRequest,
} from '../../session/session.js';
import type { CatalogOperations } from '../../session/catalog.js';
import type { ClusterEngine } from './remote.js';
import { snapshotOfBatches } from '../../tables/memory/rows.js';
import { GLOBAL_DATABASE, lastPart } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { parseQualifiedName } from '../../parser/parse.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { RemoteRelation } from '../../syntax/cluster.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { RowChange } from '../../syntax/row-change.js';
import type { Explain } from '../../syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { backquoted, type StructType } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { clusterCatalog } from './catalog.js';
import type { EarlierFrames } from './earlier-frames.js';
import {
  AnalyzePlanRequest_Explain_ExplainMode as ExplainMode,
  type ExecutePlanResponse,
} from '../protocol/generated/spark/connect/base_pb.js';
import type { CommandSchema } from '../protocol/generated/spark/connect/commands_pb.js';
import {
  type Choices,
  chosen,
  type RelationMessage,
  relationMessage,
} from '../protocol/messages.js';
import { gathered, reported, type Responses, resultOf } from './results.js';
import { translateQuery } from './translate/relations.js';
import { batchesIn } from './translate/rows.js';
import { rowChangeSql } from './translate/row-change.js';
import { tableWriteMessage, writeMessage } from './translate/write.js';
import { schemaFromMessage } from '../protocol/types.js';
import type { Channel, RequestOf } from './transport/channel.js';
import { executeOnCluster, type Operation } from './transport/execution.js';
import type { RunningQueries } from './running-queries.js';

const MOST_ROWS = 2 ** 31 - 1;
const EXPLAIN_MODES = {
  simple: ExplainMode.SIMPLE,
  extended: ExplainMode.EXTENDED,
  codegen: ExplainMode.CODEGEN,
  cost: ExplainMode.COST,
  formatted: ExplainMode.FORMATTED,
};

type Analysis = RequestOf<'analyzePlan'>['analyze'];
type Command = MessageInitShape<typeof CommandSchema>['commandType'];

/** What the statements of one session share. */
export interface Link {
  readonly channel: Channel;
  readonly runningQueries: RunningQueries;
  readonly earlierFrames: EarlierFrames;
}

export class ConnectEngine implements ClusterEngine {
  readonly settings: Settings;
  readonly #link: Link;
  readonly #options: RunOptions;

  constructor(link: Link, settings: Settings, options: RunOptions) {
    this.settings = settings;
    this.#link = link;
    this.#options = options;
  }

  get catalog(): CatalogOperations {
    return clusterCatalog(async (catType) => {
      const own = chosen(catType, 'dropTempView')?.viewName;
      const global = chosen(catType, 'dropGlobalTempView')?.viewName;
      if (own !== undefined) await this.keepReadersOf([own]);
      if (global !== undefined) await this.keepReadersOf([GLOBAL_DATABASE, global]);
      await this.#link.runningQueries.settled();
      const { schema, batches } = await this.#collect(relationMessage('catalog', { catType }));
      return { schema, rows: batches.flatMap((batch) => rowsOf(batch)) };
    });
  }

  async schemaOf(query: Relation): Promise<StructType> {
    if (query.kind === 'local') return query.table.schema;
    return this.#schemaOf(await this.#translate(query));
  }

  async start(query: Relation, { eager, last }: Reading = {}): Promise<QueryResult> {
    const { settings } = this;
    if (query.kind === 'local' && query.table.storage.kind === 'memory') {
      const { schema, storage } = query.table;
      return { schema, settings, batches: replayed(Promise.resolve(storage.batches)) };
    }
    const input = await this.#translate(query);
    const plan =
      last === undefined
        ? input
        : relationMessage('tail', { input, limit: Math.min(last, MOST_ROWS) });
    const { schema, batches } = await resultOf(this.#execute({ case: 'root', value: plan }));
    if (!eager) return { schema, settings, batches };
    return {
      schema,
      settings,
      batches: replayed(this.#link.runningQueries.add(gathered(batches))),
    };
  }

  async statement(sql: RemoteRelation): Promise<Relation> {
    const input = await this.#translate(sql);
    const responses = await this.#command({ case: 'sqlCommand', value: { input } });
    // The server runs a command at once and gives its output. A query it only gives back.
    const output = answerAmong(responses, 'sqlCommandResult')?.relation;
    const rows = output && chosen(output.relType, 'localRelation')?.data;
    if (!rows) return sql;
    const schema = await this.#schemaOf(output);
    const table = snapshotOfBatches('output', schema, [...batchesIn(rows, schema)]);
    return { kind: 'local', table };
  }

  async explain(query: Relation, mode: Explain['mode']): Promise<string> {
    if (mode === 'analyze') {
      const message = "Spark has no explain mode 'analyze'. Its web UI has the rows and times.";
      throw new SparkError('UNSUPPORTED_CONNECT_FEATURE.EXPLAIN_ANALYZE', message);
    }
    const value = { plan: rooted(await this.#translate(query)), explainMode: EXPLAIN_MODES[mode] };
    return (await this.#analyze('explain', value)).explainString;
  }

  async inputFiles(query: Relation): Promise<string[]> {
    const plan = rooted(await this.#translate(query));
    return (await this.#analyze('inputFiles', { plan })).files;
  }

  async checkpoint(query: Relation, storage: 'reliable' | 'local'): Promise<Relation> {
    const responses = await this.#command({
      case: 'checkpointCommand',
      value: { relation: await this.#translate(query), local: storage === 'local', eager: true },
    });
    const stored = answerAmong(responses, 'checkpointCommandResult')?.relation;
    if (!stored) throw unanswered();
    return { kind: 'remote', source: { checkpointId: stored.relationId } };
  }

  async cache(query: Relation): Promise<void> {
    await this.#analyze('persist', { relation: await this.#translate(query) });
  }

  async uncache(query: Relation): Promise<void> {
    await this.#analyze('unpersist', { relation: await this.#translate(query) });
  }

  async createView(relation: Relation, { name, lifetime, onConflict }: ViewRequest): Promise<void> {
    const [isGlobal, replace] = [lifetime === 'globalTemporary', onConflict === 'replace'];
    const parts = parseQualifiedName(name, this.settings);
    await this.keepReadersOf(isGlobal ? [GLOBAL_DATABASE, ...parts] : parts);
    const input = await this.#translate(relation);
    await this.#command({ case: 'createDataframeView', value: { input, name, isGlobal, replace } });
  }

  async keepReadersOf(view: QualifiedName): Promise<void> {
    const { earlierFrames } = this.#link;
    if (!earlierFrames.mayRead(lastPart(view))) return;
    if (!(await this.catalog.tableExists(view.map(backquoted).join('.')))) return;
    await earlierFrames.keep(lastPart(view), async (relation, name) => {
      try {
        const input = await this.#translate(relation);
        await this.#command({ case: 'createDataframeView', value: { input, name } });
        return true;
      } catch (error) {
        // The mistake of a DataFrame is raised by its own actions.
        if (error instanceof SparkError && /^(42|51024)/.test(error.sqlState)) return false;
        throw error;
      }
    });
  }

  async write(relation: Relation, request: WriteRequest): Promise<void> {
    const value = writeMessage(await this.#translate(relation), request);
    await this.#command({ case: 'writeOperation', value });
  }

  async writeTo(relation: Relation, request: TableWrite): Promise<void> {
    const value = tableWriteMessage(await this.#translate(relation), request, this.settings);
    await this.#command({ case: 'writeOperationV2', value });
  }

  changeRows(change: RowChange): Promise<Relation> {
    return this.statement({ kind: 'remote', source: rowChangeSql(change, this.settings) });
  }

  registerFunction(): never {
    throw needsJavaScript('JavaScript functions');
  }

  #translate(query: Relation): Promise<RelationMessage> {
    return translateQuery(query, {
      settings: this.settings,
      inquiries: {
        schemaOf: (part) => this.schemaOf(part),
        collect: async (part) => this.#collect(await this.#translate(part)),
      },
    });
  }

  async #schemaOf(query: RelationMessage): Promise<StructType> {
    return schemaFromMessage((await this.#analyze('schema', { plan: rooted(query) })).schema);
  }

  async #analyze<Kind extends keyof Choices<Analysis>>(kind: Kind, value: Choices<Analysis>[Kind]) {
    const request = { analyze: { case: kind, value } as Analysis };
    const { result } = await this.#link.channel.call('analyzePlan', request, this.#options.signal);
    const answer = chosen(result, kind);
    if (!answer) throw unanswered();
    return answer;
  }

  async #collect(query: RelationMessage): Promise<{ schema: StructType; batches: Batch[] }> {
    const { schema, batches } = await resultOf(this.#execute({ case: 'root', value: query }));
    return { schema, batches: await gathered(batches) };
  }

  async #command(commandType: Command): Promise<ExecutePlanResponse[]> {
    await this.#link.runningQueries.settled();
    return gathered(this.#execute({ case: 'command', value: { commandType } }));
  }

  #execute(operation: Operation): Responses {
    return reported(
      executeOnCluster(this.#link.channel, operation, this.#options.signal),
      this.#options,
    );
  }
}

function rooted(query: RelationMessage): { opType: Operation } {
  return { opType: { case: 'root', value: query } };
}

function answerAmong<Kind extends keyof Choices<ExecutePlanResponse['responseType']>>(
  responses: readonly ExecutePlanResponse[],
  kind: Kind,
) {
  return responses.map(({ responseType }) => chosen(responseType, kind)).find(Boolean);
}

function unanswered(): SparkError {
  return new SparkError('CONNECT.SERVER_FAILURE', 'The server did not answer what it was asked.');
}

async function* replayed(batches: Promise<readonly Batch[]>): AsyncGenerator<Batch> {
  yield* await batches;
}
