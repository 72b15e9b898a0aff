/** `SELECT a FROM t QUALIFY rank() OVER w = 1` selects the condition too, filters on it, and drops it. */
import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type { SelectRelation } from '../../syntax/relation.js';
import { someTerm } from '../../syntax/terms.js';
import { attempt, requireBoolean } from '../checks.js';
import { Namespace } from '../namespace.js';
import { filtered } from '../relations/filter.js';
import type { Resolved } from '../resolved.js';

type ResolveSelect = (select: SelectRelation, input: Resolved) => Resolved;

export function resolveQualified(
  { qualify, ...select }: SelectRelation & { readonly qualify: Term },
  input: Resolved,
  resolve: ResolveSelect,
): Resolved {
  if (
    !someTerm([select.items, qualify], (term) => term.kind === 'call' && term.over !== undefined)
  ) {
    const message =
      'QUALIFY needs a window function, in itself or in the select list. Use WHERE or HAVING.';
    throw new SparkError('INVALID_QUERY', message, { span: qualify.span });
  }
  const item: Term = { kind: 'alias', operand: qualify, names: ['qualify'] };
  // Beside the select list it sees the input, and above it all aliases. GROUP BY ALL must not see it.
  const beside = () => resolve({ ...select, items: [...select.items, item] }, input);
  const above = () =>
    resolve(
      { kind: 'select', input: select, items: [{ kind: 'star', qualifier: [] }, item] },
      resolve(select, input),
    );
  const [first, second] = select.groupBy ? [above, beside] : [beside, above];
  let rows = attempt(first);
  if (rows instanceof SparkError) {
    const retried = attempt(second);
    if (retried instanceof SparkError) throw select.groupBy ? retried : rows;
    rows = retried;
  }
  const { visible } = rows.names;
  const condition = visible[visible.length - 1].column;
  requireBoolean(condition, 'QUALIFY');
  return { ...filtered(rows, condition), names: new Namespace(visible.slice(0, -1)) };
}
