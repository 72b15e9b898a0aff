/** A subplan that was resolved once, and the references that let each use pass for a copy of it. */
import { notImplemented } from '../../errors/spark-error.js';
import { define, passThrough } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import {
  columnsIn,
  fingerprint,
  hasSubquery,
  isDeterministic,
  mapChildren,
} from '../../logical/expression-tree.js';
import { columnsReadBy } from '../../logical/free-columns.js';
import type { Definition, LogicalPlan } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import { newId } from '../../syntax/ids.js';
import { hasAggregate } from '../checks.js';
import { loosened, replaceColumns } from '../columns.js';
import { newPending } from '../context.js';
import type { FrameUse, FrameUses, UsesOf } from '../frames/uses.js';
import { identityOfColumn, type Lookup, lookupById, type Namespace } from '../namespace.js';
import { type Beneath, extended, type Resolved } from '../resolved.js';

export class SharedRows {
  readonly id = newId();
  /** Those that have names, then those that readers asked for. */
  readonly #columns: Column[];
  readonly #nameCount: number;
  readonly #extras = new Map<string, Definition>();
  readonly #reachableUses = new Map<number, readonly FrameUse[]>();

  constructor(
    private readonly rows: Resolved,
    private readonly usesOf: UsesOf,
  ) {
    const { visible, hidden } = rows.names;
    this.#columns = columnsIn([...visible, ...hidden].map(({ column }) => column));
    this.#nameCount = this.#columns.length;
  }

  /** One more use, with columns of its own. `df.col` reaches the DataFrames inside it. */
  read(frames: FrameUses): Resolved {
    const { names, beneath } = this.rows;
    const reader = new Reader(this, this.#columns.slice(0, this.#nameCount));
    frames.include((frameId) =>
      this.#reachableUsesOf(frameId).map((use) => ({ ...use, names: reader.renamed(use.names) })),
    );
    return {
      plan: reader.reference(),
      names: reader.renamed(names),
      beneath: beneath && reader.reaching(beneath),
    };
  }

  /** Adds a column for what the select list left out, and gives its position. */
  provide(expression: Expression): number {
    const key = fingerprint(expression);
    const known = this.#extras.get(key);
    if (known) return this.#columns.indexOf(known.column);
    const extra = define(sqlText(expression), expression);
    const column = this.rows.beneath?.pending.hasGroupingSets
      ? loosened(extra.column)
      : extra.column;
    this.#extras.set(key, { column, expression });
    return this.#columns.push(column) - 1;
  }

  /** The definition of the share, once no reader can ask for more. */
  finish(): LogicalPlan {
    const { plan, beneath } = this.rows;
    const extras = [...this.#extras.values()];
    const input = beneath && extras.length > 0 ? beneath.widen(extras) : plan;
    return { kind: 'project', input, definitions: this.#columns.map(passThrough) };
  }

  /** A DataFrame may be used inside millions of times, but few of those still have a column here. */
  #reachableUsesOf(frameId: number): readonly FrameUse[] {
    let uses = this.#reachableUses.get(frameId);
    if (!uses) {
      const { names, beneath } = this.rows;
      const isReachable = (identity: number) => names.has(identity) || beneath?.reaches(identity);
      uses = this.usesOf(frameId).filter(({ names: { visible, hidden } }) =>
        [...visible, ...hidden].map(identityOfColumn).some(isReachable),
      );
      this.#reachableUses.set(frameId, uses);
    }
    return uses;
  }
}

/** One use. It has an id of its own for each column of the subplan, even for those far inside. */
class Reader {
  readonly #ownIds = new Map<number, number>();
  readonly #sharedIds = new Map<number, number>();
  /** By their positions in the share. */
  readonly #columns: Map<number, Column>;
  readonly #namedIds: ReadonlySet<number>;

  constructor(
    private readonly source: SharedRows,
    named: readonly Column[],
  ) {
    this.#columns = new Map(named.map((column, at) => [at, this.#own(column)]));
    this.#namedIds = new Set(this.#sharedIds.keys());
  }

  reference(): LogicalPlan {
    const [ordinals, columns] = [[...this.#columns.keys()], [...this.#columns.values()]];
    return { kind: 'reference', id: this.source.id, columns, ordinals };
  }

  renamed(names: Namespace): Namespace {
    return names.map(({ column, qualifier, origin }) => ({
      column: this.#own(column),
      qualifier,
      origin: origin && this.#ownId(origin),
    }));
  }

  /** `df.select('a').sort('b')`, where the select is shared: the share gains the column `b`. */
  reaching(shared: Beneath): Beneath {
    const { takesAggregates } = shared;
    const pending = newPending(shared.pending.hasGroupingSets);
    const asShared = (expression: Expression): Expression => {
      for (const [id, call] of pending.groupingCalls) {
        const operands = call.operands.map((operand) => this.#renumbered(operand, this.#sharedIds));
        shared.pending.groupingCalls.set(id, { ...call, operands });
      }
      return this.#renumbered(expression, this.#sharedIds);
    };
    const isInside = ({ id }: Column) => this.#sharedIds.has(id) || pending.groupingCalls.has(id);
    const isUnnamed = (column: Column) => isInside(column) && !this.#namedIds.has(column.id);
    const provided = (node: Expression) => this.#provided(asShared(node), pending.hasGroupingSets);

    /** The share computes the largest parts that need its input and are the same for every reader. */
    const overReference = (node: Expression): Expression => {
      const reads = columnsReadBy([node]);
      if (!hasAggregate(node) && !reads.some(isUnnamed)) return node;
      const isOwn = node.kind === 'lambda' || hasSubquery(node) || !isDeterministic(node);
      if (!isOwn && reads.every(isInside)) return provided(node);
      if (node.kind === 'aggregate')
        throw notImplemented(`${sqlText(node)} above a shared DataFrame`);
      let result: Expression = mapChildren(node, overReference);
      if (result.kind === 'subquery') {
        const unnamed = columnsReadBy([result]).filter(isUnnamed);
        result = replaceColumns(result, new Map(unnamed.map((read) => [read.id, provided(read)])));
      }
      return pending.hasGroupingSets ? loosened(result) : result;
    };

    return {
      pending,
      takesAggregates,
      find: (parts: Lookup) => {
        const { columnId } = parts;
        const sharedId = columnId && this.#sharedIds.get(columnId);
        if (columnId && !sharedId) return undefined;
        const match = shared.find(sharedId ? lookupById(sharedId, parts) : parts);
        if (!match) return undefined;
        for (const { id } of columnsReadBy([match.source])) this.#ownId(id);
        const source = this.#renumbered(match.source, this.#ownIds);
        return { ...match, source, origin: match.origin && this.#ownId(match.origin) };
      },
      reaches: (identity) => {
        const sharedId = this.#sharedIds.get(identity);
        return sharedId !== undefined && shared.reaches(sharedId);
      },
      check: (expression) => shared.check(asShared(expression)),
      widen: (extras) => {
        const definitions = extras.map(({ column, expression }) => ({
          column: pending.hasGroupingSets ? loosened(column) : column,
          expression: overReference(expression),
        }));
        return extended(this.reference(), definitions);
      },
    };
  }

  #provided(expression: Expression, isLoose: boolean): Column {
    const position = this.source.provide(expression);
    const { column } = define(sqlText(expression), isLoose ? loosened(expression) : expression);
    const own = this.#columns.get(position) ?? column;
    this.#columns.set(position, own);
    return own;
  }

  #own(column: Column): Column {
    return { ...column, id: this.#ownId(column.id) };
  }

  #ownId(sharedId: number): number {
    let id = this.#ownIds.get(sharedId);
    if (id === undefined) {
      this.#ownIds.set(sharedId, (id = newId()));
      this.#sharedIds.set(id, sharedId);
    }
    return id;
  }

  #renumbered(expression: Expression, ids: ReadonlyMap<number, number>): Expression {
    const pairs = columnsReadBy([expression]).map(
      (column) => [column.id, { ...column, id: ids.get(column.id) ?? column.id }] as const,
    );
    return replaceColumns(expression, new Map(pairs));
  }
}
