import { located, SparkError } from '../../errors/spark-error.js';
import { define, passThrough } from '../../logical/build.js';
import type { AggregateCall, Column, Expression, Subquery } from '../../logical/expression.js';
import {
  childrenOf,
  columnsIn,
  fingerprint,
  isConstant,
  isDeterministic,
  mapChildren,
  transformExpression,
} from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { Definition, LogicalPlan } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import { hasAggregate, hasWindow } from '../checks.js';
import { loosened, replaceColumns } from '../columns.js';
import type { Pending } from '../context.js';
import { GroupingSets } from './grouping-sets.js';
import type { Grouping } from './grouping.js';

/**
 * Splits expressions at an aggregate node. `lift` turns `sum(x) / (k + 1)` into an expression over
 * the node's output, and `plan` then makes the node with all the aggregates that were met.
 */
export class Aggregation {
  readonly #keys: readonly Definition[];
  readonly #sets?: GroupingSets;
  readonly #aggregates = new Map<string, Definition<AggregateCall>>();
  /** Columns computed after grouping that turned out nullable, since a key of theirs is. */
  readonly #loosenedIds = new Set<number>();
  /** For each item that is a key of grouping sets, its position among the keys. */
  readonly #keyItems = new Map<number, number>();

  constructor(
    private readonly grouping: Grouping,
    private readonly pending: Pending,
  ) {
    this.#sets = grouping.sets && new GroupingSets(grouping, grouping.sets);
    this.#keys =
      this.#sets?.keyColumns.map(passThrough) ??
      grouping.keys.map((key) =>
        key.kind === 'column' ? passThrough(key) : define(sqlText(key), key),
      );
  }

  lift(expression: Expression): Expression {
    const position = this.grouping.positionOf(expression);
    // GROUP BY 1 must not take over the 1 of round(x, 1).
    if (position !== undefined && !isConstant(expression)) return this.#keys[position].column;
    if (expression.kind === 'aggregate') return this.#columnOf(expression);
    if (expression.kind === 'column') return this.#liftColumn(expression);
    return this.liftChildren(
      expression.kind === 'subquery' ? this.#liftOuterReferences(expression) : expression,
    );
  }

  /** Lifts a whole item, and gives its column the nullability that results. */
  liftItem({ column, expression: written }: Definition): Definition {
    const position = this.#sets && this.grouping.positionOf(written);
    const expression = position === undefined ? this.lift(written) : this.#keys[position].column;
    if (!this.#sets) return { column, expression };
    if (position !== undefined) this.#keyItems.set(column.id, position);
    if (isLooser(expression, written)) this.loosen(column);
    return {
      column: { ...column, type: expression.type, nullable: expression.nullable },
      expression,
    };
  }

  liftChildren<Node extends Expression>(expression: Node): Node {
    const lifted = mapChildren(expression, (child) => this.lift(child));
    if (!this.#sets || lifted.kind === 'isNull') return lifted;
    const before = childrenOf(expression);
    if (!childrenOf(lifted).some((child, index) => isLooser(child, before[index]))) return lifted;
    const neverNull =
      lifted.kind === 'coalesce' && lifted.arguments.some((operand) => !operand.nullable);
    return { ...loosened(lifted), nullable: !neverNull };
  }

  loosen({ id }: Column): void {
    this.#loosenedIds.add(id);
  }

  plan(input: LogicalPlan): LogicalPlan {
    const aggregates = [...this.#aggregates.values()];
    return (
      this.#sets?.plan(input, aggregates) ?? {
        kind: 'aggregate',
        input,
        keys: this.#keys,
        aggregates,
      }
    );
  }

  #liftColumn(column: Column): Expression {
    const groupingCall = this.pending.groupingCalls.get(column.id);
    if (groupingCall && this.#sets) {
      const operands = groupingCall.operands.map((operand) =>
        this.#overKeys(operand, (position) => this.grouping.keys[position]),
      );
      return this.#sets.valueOf({ ...groupingCall, operands });
    }
    const outerAggregate = this.pending.outerAggregates.get(column.id);
    if (outerAggregate) return this.#columnOf(outerAggregate);
    return this.#loosenedIds.has(column.id) ? loosened(column) : column;
  }

  /** In ORDER BY, the argument of an aggregate or of `grouping` may name an item that is a key. */
  #overKeys(expression: Expression, keyAt: (position: number) => Expression): Expression {
    if (this.#keyItems.size === 0) return expression;
    return transformExpression(expression, (node) => {
      const position = node.kind === 'column' ? this.#keyItems.get(node.id) : undefined;
      return position === undefined ? node : keyAt(position);
    });
  }

  #liftOuterReferences(subquery: Subquery): Expression {
    const replacements = new Map<number, Column>();
    for (const column of freeColumnsOf(subquery.plan)) {
      const lifted = this.lift(column);
      if (lifted.kind === 'column' && lifted.id !== column.id) replacements.set(column.id, lifted);
    }
    if (replacements.size === 0) return subquery;
    const replaced = replaceColumns({ ...subquery, arguments: [] }, replacements);
    return { ...replaced, arguments: subquery.arguments };
  }

  #columnOf(written: AggregateCall): Column {
    const call = mapChildren(written, (child) =>
      this.#overKeys(child, (position) => this.#keys[position].column),
    );
    const identity = fingerprint(call);
    let definition = this.#aggregates.get(identity);
    if (!definition) {
      located(call.span, () => checkArguments(call, this.pending));
      this.#aggregates.set(identity, (definition = define(sqlText(call), call)));
    }
    return definition.column;
  }
}

function isLooser(lifted: Expression, written: Expression): boolean {
  return lifted.nullable && (!written.nullable || lifted.type !== written.type);
}

function checkArguments(call: AggregateCall, pending: Pending): void {
  const advice = 'Compute the inner value in a subquery.';
  if (call.arguments.some(hasAggregate)) {
    throw new SparkError(
      'NESTED_AGGREGATE_FUNCTION',
      `${sqlText(call)} has an aggregate inside an aggregate. ${advice}`,
    );
  }
  if (hasWindow(call, pending)) {
    throw new SparkError(
      'INVALID_QUERY',
      `${sqlText(call)} has a window function inside an aggregate. ${advice}`,
    );
  }
  if (!isDeterministic(call)) {
    throw new SparkError(
      'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION',
      `${sqlText(call)} has an argument that is not deterministic. ${advice}`,
    );
  }
  if (columnsIn([call]).some(({ id }) => pending.groupingCalls.has(id))) {
    throw new SparkError(
      'UNSUPPORTED_GROUPING_EXPRESSION',
      `${sqlText(call)} has grouping or grouping_id inside an aggregate. ${advice}`,
    );
  }
}
