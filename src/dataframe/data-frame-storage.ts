import { NO_REFERENCES } from '../catalog/entries.js';
import { cacheSubjectOf } from '../engine/commands/cache.js';
import { storeView } from '../engine/commands/create-view.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { OnConflict } from '../plan/syntax/statement.js';
import { checkText } from './arguments.js';
import { type Awaitable, awaitable } from './awaitable.js';
import { DataFrameActions } from './results/actions.js';

/** The part of a DataFrame that leaves something in its session: a view or a cache. */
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
