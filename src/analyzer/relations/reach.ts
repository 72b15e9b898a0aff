import { SparkError } from '../../errors/spark-error.js';
import { define } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { columnsReadBy } from '../../logical/free-columns.js';
import type { Definition } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName, Term } from '../../syntax/expression.js';
import { attempt, hasAggregate, rejectAggregates } from '../checks.js';
import { loosened, subqueriesIn } from '../columns.js';
import { type Clause, type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import type { NameMatch } from '../namespace.js';
import type { Beneath, Resolved } from '../resolved.js';

/** The ways in which a name can fit a column of the select list badly, and a hidden one well. */
const MISFITS = /^(AMBIGUOUS_REFERENCE|FIELD_NOT_FOUND|INVALID_EXTRACT)/;

/** Resolves the expressions of one sort or filter: a name is a visible column, else a hidden one. */
export class Reach {
  readonly scope: Scope;
  readonly #extras: Definition[] = [];
  #reachedBeneath = false;
  /** An aggregate with no place here. As in Spark, an unknown name in a later key is told first. */
  #misplaced?: Expression;

  constructor(
    private readonly input: Resolved,
    clause: Clause,
    context: Context,
  ) {
    const { names, beneath } = input;
    const visible = scopeOver(names, clause, context, beneath?.pending);
    this.scope = {
      ...visible,
      find: (parts) => visible.find(parts, false) ?? this.#findBeneath(parts),
    };
  }

  /** Gives an expression over the columns of `widened()`. */
  resolve(term: Term): Expression {
    const { beneath } = this.input;
    this.#reachedBeneath = false;
    const expression = this.#resolveOrRetry(term);
    if (!beneath?.takesAggregates && hasAggregate(expression)) {
      this.#misplaced ??= expression;
      return expression;
    }
    if (!beneath || !this.#needsSelect(expression, beneath)) return expression;
    beneath.check(expression);
    const extra = define(sqlText(expression), expression);
    this.#extras.push(extra);
    return beneath.pending.hasGroupingSets ? loosened(extra.column) : extra.column;
  }

  /** The input, made to compute what the resolved expressions need from it. */
  widened(): Resolved {
    if (this.#misplaced) rejectAggregates(this.#misplaced, this.scope.clause);
    const { names, beneath } = this.input;
    const extras = this.#extras;
    if (!beneath || extras.length === 0) return this.input;
    const widen = (more: readonly Definition[]) => beneath.widen([...extras, ...more]);
    return { plan: widen([]), names, beneath: { ...beneath, widen } };
  }

  #needsSelect(expression: Expression, { pending, takesAggregates }: Beneath): boolean {
    if (this.#reachedBeneath || hasAggregate(expression)) return true;
    if (takesAggregates && subqueriesIn(expression).length > 0) return true;
    return (
      pending.hasGroupingSets &&
      columnsReadBy([expression]).some(({ id }) => pending.groupingCalls.has(id))
    );
  }

  #resolveOrRetry(term: Term): Expression {
    const result = attempt(() => resolveIn(term, this.scope));
    if (!(result instanceof SparkError)) return result;
    const canRetry = this.scope.clause === 'ORDER BY' && this.input.beneath;
    if (!canRetry || !MISFITS.test(result.condition)) throw result;
    return resolveIn(term, { ...this.scope, find: (parts) => this.#findBeneath(parts) });
  }

  #findBeneath(parts: QualifiedName): NameMatch | undefined {
    const match = this.input.beneath?.find(parts);
    if (match) this.#reachedBeneath = true;
    return match;
  }
}
