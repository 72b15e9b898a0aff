/** The session of a Spark cluster. This keeps the calls in order, and `connect` makes them. */
import type { Parameters } from '../../catalog/entries.js';
import { isSettingsCommand } from '../../session/commands/settings.js';
import { TIME_ZONE_KEY } from '../../session/configure.js';
import {
  type CommandReach,
  type CommandStep,
  type Query,
  StatementOrder,
  type Step,
} from '../../session/statement-order.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { RemoteRelation } from '../../syntax/cluster.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import {
  type Session,
  type CommandOptions,
  sessionStopped,
  type SqlRequest,
  treesOf,
  type QueryEngine,
  type Work,
} from '../../session/session.js';
import {
  changed,
  type Changes,
  changesOf,
  checkBuilderSettings,
  checkedChange,
  isForCluster,
  mirrorOf,
  ownDefaults,
  restoredBy,
  type SettingValues,
  toSend,
} from './remote-settings.js';
import { asOwnOutput, parsed, viewChangedBy } from './remote-statements.js';

/** An open session on a cluster. */
export interface Cluster {
  engine(settings: Settings, options: RunOptions): ClusterEngine;
  /** Gives the tree for a new DataFrame, which must keep the views of this moment. */
  track(relation: Relation): Relation;
  /** Sets what a builder gave. It passes over the settings that were fixed when the cluster started. */
  start(values: SettingValues): Promise<void>;
  configure(key: string, text: string | undefined): Promise<void>;
  read(keys: readonly string[]): Promise<Changes>;
  close(): Promise<void>;
}

export interface ClusterEngine extends QueryEngine {
  /** Runs a command and gives its output. For a query, it gives the query. */
  statement(sql: RemoteRelation): Promise<Relation>;
  /** Comes before a view is replaced or dropped. */
  keepReadersOf(view: QualifiedName): Promise<void>;
}

type ClusterWork<Result> = (cluster: Cluster) => Promise<Result>;

export class RemoteSession implements Session {
  readonly #initial: SettingValues;
  readonly #order: StatementOrder;
  /** The queries of this session and its siblings that have begun, and are not yet on the cluster. */
  readonly #starting: Set<Promise<unknown>>;
  #cluster: Cluster | undefined;
  #isStopped = false;
  /** With every change that was called for. */
  #settings: Settings;
  /** With the changes that the order of statements has reached. */
  #applied: Settings;

  constructor(
    readonly address: string,
    initial: SettingValues,
    sibling?: RemoteSession,
  ) {
    checkBuilderSettings(initial);
    this.#initial = initial;
    this.#order = new StatementOrder(sibling && sibling.#order);
    this.#starting = sibling ? sibling.#starting : new Set();
    this.#settings = this.#applied = mirrorOf(initial);
  }

  get settings(): Settings {
    return this.#settings;
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  sibling(): Session {
    if (this.#isStopped) throw sessionStopped();
    return new RemoteSession(this.address, this.#initial, this);
  }

  configure(key: string, text: string | undefined): void {
    this.#change(checkedChange(key, text), async (cluster) => {
      if (isForCluster(key)) await cluster.configure(key, text ?? ownDefaults().get(key));
    });
  }

  sql(request: SqlRequest): Step<Relation> {
    try {
      return this.#sql(request, request.readParameters());
    } catch (error) {
      return this.#order.command(() => {
        throw error;
      }, 'session');
    }
  }

  define(build: Work<Relation>): Step<Relation> {
    const run = async (cluster: Cluster) =>
      cluster.track(await build(cluster.engine(this.#applied, {})));
    return this.#order.query(this.#query(run));
  }

  command<Result>(
    work: Work<Result>,
    { reach, ...options }: CommandOptions = {},
  ): CommandStep<Result> {
    return this.#command(async (cluster) => work(cluster.engine(this.#applied, options)), reach);
  }

  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, engine: QueryEngine) => Result | Promise<Result>,
    options: RunOptions = {},
  ): Promise<Result> {
    const run = async (cluster: Cluster) =>
      work(await input.result, cluster.engine(this.#applied, options));
    return this.#order.action(input, this.#query(run));
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    return this.#order.close(async () => {
      await Promise.allSettled(this.#starting);
      await this.#cluster?.close();
      this.#cluster = undefined;
    });
  }

  /** The text goes to the cluster as it is. It is parsed here only to learn what kind it is. */
  #sql(request: SqlRequest, parameters: Parameters): Step<Relation> {
    const { text, options = {} } = request;
    const statement = parsed(text, this.#settings, parameters);
    const treeOf = async (): Promise<RemoteRelation> => ({
      kind: 'remote',
      source: { text, parameters, frames: await treesOf(request) },
    });
    const run = async (cluster: Cluster) =>
      cluster.engine(this.#applied, options).statement(await treeOf());

    if (statement?.kind === 'query') return this.define(treeOf);
    if (statement && isSettingsCommand(statement)) {
      const changes = changesOf(statement, this.#settings, this.#initial);
      return this.#change(changes, async (cluster) => {
        const output = await run(cluster);
        await cluster.start(restoredBy(statement, this.#initial));
        return output;
      });
    }
    return this.#command(async (cluster) => {
      const view = statement && viewChangedBy(statement);
      if (view) await cluster.engine(this.#applied, options).keepReadersOf(view);
      const output = cluster.track(await run(cluster));
      if (statement && statement.kind !== 'executeImmediate') return asOwnOutput(output, statement);
      // It may have been a SET, and timestamps are printed in the session's zone.
      const zone = await cluster.read([TIME_ZONE_KEY]);
      if (zone.get(TIME_ZONE_KEY) !== this.#applied.timeZone) {
        [this.#settings, this.#applied] = [
          changed(this.#settings, zone),
          changed(this.#applied, zone),
        ];
      }
      return output;
    });
  }

  /** Later calls see a change at once. If the cluster refuses it, it is undone. */
  #change<Result>(changes: Changes, send: ClusterWork<Result>): Step<Result> {
    this.#settings = changed(this.#settings, changes);
    const take = this.#afterQueries(send);
    return this.#order.command(async () => {
      try {
        const result = await take();
        this.#applied = changed(this.#applied, changes);
        return result;
      } catch (error) {
        const kept = [...changes.keys()].map(
          (key) => [key, this.#applied.values.get(key)] as const,
        );
        this.#settings = changed(this.#settings, new Map(kept));
        throw error;
      }
    }, 'settings');
  }

  #command<Result>(
    work: ClusterWork<Result>,
    reach: CommandReach = 'siblings',
  ): CommandStep<Result> {
    return this.#order.command(this.#afterQueries(work), reach);
  }

  /** A cluster resolves a query's names as it arrives, so no command may overtake one. */
  #afterQueries<Result>(work: ClusterWork<Result>): () => Promise<Result> {
    const connect = this.#connector();
    return async () => {
      const cluster = await connect();
      await Promise.allSettled(this.#starting);
      return work(cluster);
    };
  }

  #query<Result>(work: ClusterWork<Result>): Query<Cluster, Result> {
    const run = (cluster: Cluster) => {
      const result = work(cluster).finally(() => this.#starting.delete(result));
      this.#starting.add(result);
      return result;
    };
    return { begin: this.#connector(), run };
  }

  /** gRPC and the protocol are loaded by the first call that needs the cluster. */
  #connector(): () => Promise<Cluster> {
    const wasStopped = this.#isStopped;
    return async () => {
      if (wasStopped) throw sessionStopped();
      if (this.#cluster) return this.#cluster;
      const { connect } = await import('./cluster.js');
      return (this.#cluster = await connect(this.address, toSend(this.#applied.values)));
    };
  }
}
