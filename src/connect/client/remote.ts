/** The back end that is a Spark cluster. This keeps the calls in order, and `connect` makes them. */
import type { Parameters } from '../../catalog/entries.js';
import { isSettingsCommand } from '../../session/commands/settings.js';
import { TIME_ZONE_KEY } from '../../session/configure.js';
import { Queue, type Step } from '../../session/queue.js';
import { stopped } from '../../session/session.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { RemoteRelation } from '../../syntax/cluster.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import {
  type Backend,
  type SqlRequest,
  treesOf,
  type Turn,
  type Work,
} from '../../session/backend.js';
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
  turn(settings: Settings, options: RunOptions): ClusterTurn;
  /** Gives the tree for a new DataFrame, which must keep the views of this moment. */
  track(relation: Relation): Relation;
  /** Sets what a builder gave. It passes over the settings that were fixed when the cluster started. */
  start(values: SettingValues): Promise<void>;
  configure(key: string, text: string | undefined): Promise<void>;
  read(keys: readonly string[]): Promise<Changes>;
  close(): Promise<void>;
}

export interface ClusterTurn extends Turn {
  /** Runs a command and gives its output. For a query, it gives the query. */
  statement(sql: RemoteRelation): Promise<Relation>;
  /** Comes before a view is replaced or dropped. */
  keepReadersOf(view: QualifiedName): Promise<void>;
}

export type Connect = (values: SettingValues) => Promise<Cluster>;

export class RemoteBackend implements Backend {
  readonly runsJavaScript = false;
  readonly #connect: Connect;
  readonly #initial: SettingValues;
  readonly #queue: Queue;
  #cluster: Cluster | undefined;
  #isStopped = false;
  /** With every change that was called for. */
  #settings: Settings;
  /** With the changes that have had their turn. */
  #applied: Settings;

  constructor(connect: Connect, initial: SettingValues, queue = new Queue()) {
    checkBuilderSettings(initial);
    this.#connect = connect;
    this.#initial = initial;
    this.#queue = queue;
    this.#settings = this.#applied = mirrorOf(initial);
  }

  get settings(): Settings {
    return this.#settings;
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  sibling(): Backend {
    if (this.#isStopped) throw stopped();
    return new RemoteBackend(this.#connect, this.#initial, new Queue(this.#queue));
  }

  configure(key: string, text: string | undefined): void {
    const send = this.#change(checkedChange(key, text), async (cluster) => {
      if (isForCluster(key)) await cluster.configure(key, text ?? ownDefaults().get(key));
    });
    this.#queue.addCommand(send);
  }

  sql(request: SqlRequest): Step<Relation> {
    try {
      return this.#queue.addCommand(this.#prepare(request, request.readParameters()));
    } catch (error) {
      return this.#queue.addCommand(() => {
        throw error;
      });
    }
  }

  define(build: Work<Relation>): Step<Relation> {
    return this.#queue.add(this.#tracked(build));
  }

  command(work: Work<void>): Step<void> {
    return this.#queue.addCommand(this.#inTurn(work));
  }

  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, turn: Turn) => Result | Promise<Result>,
    options: RunOptions = {},
  ): Promise<Result> {
    const take = this.#inTurn(async (turn) => work(await input.result, turn), options);
    return this.#queue.addAction(input, take);
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    const closed = this.#queue.add(async () => {
      await this.#cluster?.close();
      this.#cluster = undefined;
    });
    return this.#queue.addAction(closed, () => undefined);
  }

  /** The text goes to the cluster as it is. It is parsed here only to learn what kind it is. */
  #prepare(request: SqlRequest, parameters: Parameters): () => Promise<Relation> {
    const { text, options = {} } = request;
    const statement = parsed(text, this.#settings, parameters);
    const treeOf = async (): Promise<RemoteRelation> => ({
      kind: 'remote',
      source: { text, parameters, frames: await treesOf(request) },
    });
    const run = async (cluster: Cluster) =>
      cluster.turn(this.#applied, options).statement(await treeOf());

    if (statement?.kind === 'query') return this.#tracked(treeOf);
    if (statement && isSettingsCommand(statement)) {
      const changes = changesOf(statement, this.#settings, this.#initial);
      return this.#change(changes, async (cluster) => {
        const output = await run(cluster);
        await cluster.start(restoredBy(statement, this.#initial));
        return output;
      });
    }
    return this.#connected(async (cluster) => {
      const view = statement && viewChangedBy(statement);
      if (view) await cluster.turn(this.#applied, options).keepReadersOf(view);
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

  /** Later calls see a change at once. If the cluster refuses it in its turn, it is undone. */
  #change<Result>(changes: Changes, send: (cluster: Cluster) => Promise<Result>) {
    this.#settings = changed(this.#settings, changes);
    const take = this.#connected(send);
    return async (): Promise<Result> => {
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
    };
  }

  #tracked(build: Work<Relation>): () => Promise<Relation> {
    return this.#connected(async (cluster) => {
      return cluster.track(await build(cluster.turn(this.#applied, {})));
    });
  }

  #inTurn<Result>(work: Work<Result>, options: RunOptions = {}): () => Promise<Result> {
    return this.#connected(async (cluster) => work(cluster.turn(this.#applied, options)));
  }

  #connected<Result>(work: (cluster: Cluster) => Promise<Result>): () => Promise<Result> {
    const wasStopped = this.#isStopped;
    return async () => {
      if (wasStopped) throw stopped();
      return work((this.#cluster ??= await this.#connect(toSend(this.#applied.values))));
    };
  }
}
