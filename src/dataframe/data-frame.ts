import { NO_REFERENCES } from '../catalog/entries.js';
import { cacheSubjectOf } from '../engine/commands/cache.js';
import { storeView } from '../engine/commands/create-view.js';
import { SparkError } from '../errors/spark-error.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { AliasTerm } from '../plan/syntax/expression.js';
import type { Relation } from '../plan/syntax/relation.js';
import type { OnConflict } from '../plan/syntax/statement.js';
import type { Settings } from '../settings/settings.js';
import { checkText } from './arguments.js';
import { type Awaitable, awaitable } from './awaitable.js';
import { type Column, type ColumnList, namedColumn, namedColumns, operandOf } from './column.js';
import { expr } from './functions/columns.js';
import { GroupedData } from './grouped-data.js';
import { joinCriteriaOf, type JoinOn, joinTypeOf } from './relations/join.js';
import { limited } from './relations/rows.js';
import { DataFrameActions } from './results/actions.js';

/**
 * A query. Transformations give a new DataFrame at once and compute nothing; a mistake in one is
 * raised by the first action.
 */
export class DataFrame extends DataFrameActions {
  /** @example df.select('store', F.col('qty').plus(1)) // SELECT store, qty + 1 */
  select(...columns: ColumnList): DataFrame {
    const items = namedColumns(columns);
    return this.derive((input, settings) => ({
      kind: 'select',
      input,
      items: items.map((item) => item.toTerm(settings)),
    }));
  }

  /** @example df.selectExpr('store', 'qty + 1 AS more') */
  selectExpr(...expressions: readonly (string | readonly string[])[]): DataFrame {
    return this.select(expressions.flat().map(expr));
  }

  /** Replaces the column of that name, or adds one at the end. */
  withColumn(name: string, column: Column): DataFrame {
    checkText("A column's name", name);
    const value = namedColumn(column);
    return this.derive((input, settings) => {
      const alias: AliasTerm = {
        kind: 'alias',
        operand: operandOf(value, settings),
        names: [name],
      };
      return { kind: 'select', input, items: [{ kind: 'star', qualifier: [], replace: [alias] }] };
    });
  }

  /** Keeps the rows that meet a condition, which may be SQL text. */
  filter(condition: Column | string): DataFrame {
    const test = typeof condition === 'string' ? expr(condition) : namedColumn(condition);
    return this.derive((input, settings) => ({
      kind: 'filter',
      input,
      condition: operandOf(test, settings),
    }));
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  groupBy(...columns: ColumnList): GroupedData {
    return new GroupedData(this, namedColumns(columns));
  }

  /** Aggregates all rows as one group. */
  agg(...aggregates: readonly (Column | readonly Column[])[]): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /**
   * @param how `inner`, `cross`, `left`, `right`, `full`, `semi` or `anti`, in any of Spark's spellings.
   * @example sales.join(stores, 'store', 'left') // sales LEFT JOIN stores USING (store)
   */
  join(other: DataFrame, on?: JoinOn, how = 'inner'): DataFrame {
    return this.#combine(other, (left, right, settings) => ({
      kind: 'join',
      type: joinTypeOf(how),
      left,
      right,
      criteria: joinCriteriaOf(on, settings),
    }));
  }

  /** The rows of both, matched by position, with duplicates kept: SQL's UNION ALL. */
  union(other: DataFrame): DataFrame {
    return this.#combine(other, (left, right) => ({
      kind: 'setOperation',
      operator: 'union',
      all: true,
      left,
      right,
    }));
  }

  /** @example df.orderBy('store', F.desc('qty')) // ORDER BY store, qty DESC */
  orderBy(...columns: ColumnList): DataFrame {
    const keys = namedColumns(columns);
    if (keys.length === 0) throw new SparkError('INVALID_ARGUMENT', 'Give a column to sort by.');
    return this.derive((input, settings) => ({
      kind: 'sort',
      input,
      keys: keys.map((key) => key.toSortTerm(settings)),
      ordinals: false,
    }));
  }

  /** The same as `orderBy`. */
  sort(...columns: ColumnList): DataFrame {
    return this.orderBy(...columns);
  }

  limit(count: number): DataFrame {
    return this.derive((input) => limited(input, count));
  }

  distinct(): DataFrame {
    return this.derive((input) => ({ kind: 'distinct', input }));
  }

  /** Gives the DataFrame a name that qualifies its columns: `F.col('name.column')`. */
  alias(name: string): DataFrame {
    checkText('An alias', name);
    return this.derive((input) => ({ kind: 'alias', input, name }));
  }

  /** Lets SQL read the DataFrame under a name, which must be free. */
  createTempView(name: string): Awaitable<void> {
    return this.#register(name, 'fail');
  }

  /** Lets SQL read the DataFrame under a name. DataFrames made earlier keep what it meant then. */
  createOrReplaceTempView(name: string): Awaitable<void> {
    return this.#register(name, 'replace');
  }

  /** Keeps the rows in memory from the first action on, until a table that they come from changes. */
  cache(): this {
    this.session.command(async (run) => {
      run.state.caches.add(cacheSubjectOf(await this.definition.result, run));
    });
    return this;
  }

  /** Frees the rows that `cache` kept. */
  unpersist(): this {
    this.session.command(async (run) => {
      run.state.caches.remove(cacheSubjectOf(await this.definition.result, run));
    });
    return this;
  }

  /**
   * A DataFrame whose tree is built on this one's, once earlier commands have run.
   * @internal
   */
  derive(build: (input: Relation, settings: Settings) => Relation | Promise<Relation>): DataFrame {
    const definition = this.session.define(async ({ settings }) =>
      build(await this.definition.result, settings),
    );
    return new DataFrame(this.session, definition);
  }

  #combine(
    other: DataFrame,
    build: (left: Relation, right: Relation, settings: Settings) => Relation,
  ): DataFrame {
    if (!(other instanceof DataFrame) || other.session !== this.session) {
      throw new SparkError('INVALID_ARGUMENT', 'Expected a DataFrame of the same session.');
    }
    return this.derive(async (left, settings) =>
      build(left, await other.definition.result, settings),
    );
  }

  #register(viewName: string, onConflict: OnConflict): Awaitable<void> {
    checkText("A view's name", viewName);
    const registration = this.session.command(async (run) => {
      const query = await this.definition.result;
      await run.analyze(query);
      const name = parseQualifiedName(viewName, run.settings);
      // The tree's names are bound already, so the view depends on none in the catalog.
      storeView(
        { name, lifetime: 'temporary', onConflict },
        { query, references: NO_REFERENCES },
        run,
      );
    });
    return awaitable(() => this.session.action(registration, () => undefined));
  }
}

/** A DataFrame that can also be awaited, to run its command or to check its query. */
export class AwaitableDataFrame extends DataFrame implements Awaitable<DataFrame> {
  then<Fulfilled = DataFrame, Rejected = never>(
    onFulfilled?: ((frame: DataFrame) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#check().then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(
    onRejected?: ((error: SparkError) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<DataFrame | Rejected> {
    return this.#check().catch(onRejected);
  }

  finally(onSettled?: (() => void) | null): Promise<DataFrame> {
    return this.#check().finally(onSettled);
  }

  #check(): Promise<DataFrame> {
    return this.session.action(this.definition, async (query, run) => {
      await run.analyze(query);
      return new DataFrame(this.session, this.definition);
    });
  }
}
