import { NO_REFERENCES } from '../catalog/entries.js';
import { cacheSubjectOf } from '../engine/commands/cache.js';
import { storeView } from '../engine/commands/create-view.js';
import type { StatementRun } from '../engine/statement-run.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { Relation } from '../plan/syntax/relation.js';
import type { OnConflict } from '../plan/syntax/statement.js';
import type { Settings } from '../settings/settings.js';
import { checkText, checkWhole } from './arguments.js';
import { type Awaitable, awaitable } from './awaitable.js';
import type { ColumnList } from './column.js';
import type { DataFrame } from './data-frame.js';
import { materialized } from './relations/from-rows.js';
import { partitioned } from './relations/rows.js';
import { DataFrameActions } from './results/actions.js';

/** @internal */
export type Derivation = (
  input: Relation,
  settings: Settings,
  run: StatementRun,
) => Relation | Promise<Relation>;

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
    this.session.command(async (run) => {
      run.state.caches.add(cacheSubjectOf(await this.definition.result, run));
    });
    return this;
  }

  /** The same as `cache`. There is one storage level, memory. */
  persist(): this {
    return this.cache();
  }

  /** Frees the rows that `cache` kept. */
  unpersist(): this {
    this.session.command(async (run) => {
      run.state.caches.remove(cacheSubjectOf(await this.definition.result, run));
    });
    return this;
  }

  /** Checks its arguments, and changes nothing: all rows are in one partition. */
  repartition(count: number | ColumnList[number], ...columns: ColumnList): DataFrame {
    if (typeof count !== 'number') return this.derive(partitioned([count, ...columns]));
    checkWhole('The number of partitions', count, 1);
    return this.derive(partitioned(columns));
  }

  /** The same as `repartition`. */
  repartitionByRange(...given: Parameters<DataFrameStorage['repartition']>): DataFrame {
    return this.repartition(...given);
  }

  /** The same as `repartition`. */
  coalesce(count: number): DataFrame {
    return this.repartition(count);
  }

  /** Changes nothing: the optimizer chooses how to join. */
  hint(name: string, ...parameters: unknown[]): DataFrame;
  hint(name: string): DataFrame {
    checkText("A hint's name", name);
    return this.derive(partitioned([]));
  }

  /** Runs the query now. The result keeps its rows in memory, whatever happens to their sources. */
  checkpoint(): DataFrame {
    return this.derive((input, _, run) => materialized(input, run));
  }

  /** The same as `checkpoint`. */
  localCheckpoint(): DataFrame {
    return this.checkpoint();
  }

  /** @internal */
  abstract derive(build: Derivation): DataFrame;

  #register(
    viewName: string,
    lifetime: 'temporary' | 'globalTemporary',
    onConflict: OnConflict,
  ): Awaitable<void> {
    checkText("A view's name", viewName);
    const registration = this.session.command(async (run) => {
      const query = await this.definition.result;
      await run.analyze(query);
      const name = parseQualifiedName(viewName, run.settings);
      // The tree's names are bound already, so the view depends on none in the catalog.
      storeView({ name, lifetime, onConflict }, { query, references: NO_REFERENCES }, run);
    });
    return awaitable(() => this.session.action(registration, () => undefined));
  }
}
