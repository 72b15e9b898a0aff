import type { Turn } from '../session/backend.js';
import type { Relation } from '../syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import { checkText, checkWhole } from './arguments.js';
import { type Awaitable, awaitable } from './awaitable.js';
import { type ColumnList, operandOf, valueColumn } from './column.js';
import type { DataFrame } from './data-frame.js';
import { partitioned } from './relations/rows.js';
import { DataFrameActions } from './results/actions.js';

/** @internal */
export type Derivation = (
  input: Relation,
  settings: Settings,
  turn: Turn,
) => Relation | Promise<Relation>;

type Partitioning = [count: number | ColumnList[number], ...columns: ColumnList];

/** The part of a DataFrame that says where its rows are kept: views, caches and partitions. */
export abstract class DataFrameStorage extends DataFrameActions {
  /** Lets SQL read the DataFrame under a name, which must be free. */
  createTempView(name: string): Awaitable<void> {
    return this.#register(name, 'temporary', 'fail');
  }

  /** Lets SQL read the DataFrame under a name. DataFrames made earlier keep what it meant then. */
  createOrReplaceTempView(name: string): Awaitable<void> {
    return this.#register(name, 'temporary', 'replace');
  }

  /** As `createTempView`, for the name `global_temp.name`. */
  createGlobalTempView(name: string): Awaitable<void> {
    return this.#register(name, 'globalTemporary', 'fail');
  }

  /** As `createOrReplaceTempView`, for the name `global_temp.name`. */
  createOrReplaceGlobalTempView(name: string): Awaitable<void> {
    return this.#register(name, 'globalTemporary', 'replace');
  }

  /** Keeps the rows in memory from the first action on, until a table that they come from changes. */
  cache(): this {
    this.session.command(async (turn) => turn.cache(await this.definition.result));
    return this;
  }

  /** The same as `cache`. There is one storage level, memory. */
  persist(): this {
    return this.cache();
  }

  /** Frees the rows that `cache` kept. */
  unpersist(): this {
    this.session.command(async (turn) => turn.uncache(await this.definition.result));
    return this;
  }

  /** Spreads a cluster's rows, evenly or by these columns. A local session has one partition. */
  repartition(...given: Partitioning): DataFrame {
    const { count, columns } = partitioningOf(given);
    return this.derive(partitioned(columns, () => ({ kind: 'hash', count })));
  }

  /** As `repartition`, with a range of the columns' values in each partition. */
  repartitionByRange(...given: Partitioning): DataFrame {
    const { count, columns } = partitioningOf(given);
    return this.derive(
      partitioned(columns, (keys, settings) => ({
        kind: 'range',
        count,
        keys: keys.map((key) => key.toSortTerm(settings)),
      })),
    );
  }

  /** Merges a cluster's partitions, with no shuffle. */
  coalesce(count: number): DataFrame {
    checkWhole('The number of partitions', count, 1);
    return this.derive(partitioned([], () => ({ kind: 'coalesce', count })));
  }

  /** Advice for a cluster's optimizer. A local session chooses for itself. */
  hint(name: string, ...parameters: unknown[]): DataFrame {
    checkText("A hint's name", name);
    const values = parameters.map(valueColumn);
    return this.derive(
      partitioned([], (_, settings) => ({
        kind: 'hint',
        name,
        parameters: values.map((value) => operandOf(value, settings)),
      })),
    );
  }

  /** Runs the query now. The result keeps its rows, whatever happens to their sources. */
  checkpoint(): DataFrame {
    return this.derive((input, _, turn) => turn.checkpoint(input, 'reliable'));
  }

  /** As `checkpoint`, but a cluster keeps the rows on its executors, and needs no folder for them. */
  localCheckpoint(): DataFrame {
    return this.derive((input, _, turn) => turn.checkpoint(input, 'local'));
  }

  /** @internal */
  abstract derive(build: Derivation): DataFrame;

  #register(
    name: string,
    lifetime: 'temporary' | 'globalTemporary',
    onConflict: 'fail' | 'replace',
  ): Awaitable<void> {
    checkText("A view's name", name);
    const registration = this.session.command(async (turn) =>
      turn.createView(await this.definition.result, { name, lifetime, onConflict }),
    );
    return awaitable(() => this.session.action(registration, () => undefined));
  }
}

function partitioningOf([first, ...rest]: Partitioning): { count?: number; columns: ColumnList } {
  if (typeof first !== 'number') return { columns: [first, ...rest] };
  checkWhole('The number of partitions', first, 1);
  return { count: first, columns: rest };
}
