/**
 * `SELECT * FROM files ORDER BY time LIMIT 10` first finds the tenth time, reading no other column.
 * The scan of whole rows then skips all that lie beyond it.
 */
import { columnsIn } from '../../logical/expression-tree.js';
import type { Column, Expression } from '../../logical/expression.js';
import type { LogicalPlan, Scan, Sort } from '../../logical/logical.js';
import { idsOf } from '../../optimizer/columns.js';
import { filter, select } from '../../optimizer/compose.js';
import { isDeterministicNode } from '../../optimizer/properties.js';
import { columnLayoutOf } from '../column-positions.js';
import type { Operator, Stage, Stream } from '../plan.js';
import { isRepeatable } from '../repeatable.js';
import { orderKeys } from './streams.js';

const MOST_ROWS = 1000;
const LEAST_SCANNED_ROWS = 2 ** 18;
/** The first pass is repaid only by this many columns that it does not read. */
const LEAST_SPARED_COLUMNS = 3;

/** `input` is the stream of the sort's input, and `plan` makes that of any plan. */
export function withBoundFilter(
  sort: Sort,
  count: number,
  input: Stream,
  plan: (plan: LogicalPlan) => Stream,
): Stream {
  const [key] = sort.keys;
  const found =
    count >= 1 &&
    count <= MOST_ROWS &&
    key.expression.kind === 'column' &&
    filteredScan(sort.input);
  if (!found || input.pipelines.length !== 1) return input;
  const { scan, conditions } = found;
  const read = idsOf(columnsIn([key.expression, ...conditions]));
  const kept = [...scan.columns.keys()].filter((at) => read.has(scan.columns[at].id));
  if (kept.length < read.size || scan.columns.length - kept.length < LEAST_SPARED_COLUMNS)
    return input;

  const narrow: Scan = {
    ...scan,
    columns: kept.map((at) => scan.columns[at]),
    ordinals: kept.map((at) => scan.ordinals[at]),
  };
  const keys = select(filter(narrow, conditions), [key.expression]);
  const first: LogicalPlan = {
    kind: 'limit',
    input: { kind: 'sort', input: keys, keys: [key] },
    count,
    offset: 0,
  };
  const [order] = orderKeys([key], (column) => columnLayoutOf(scan.columns)(column as Column));
  const build: Stage = { input: plan(first), sink: { kind: 'collect' } };
  const [{ source, operators }] = input.pipelines;
  const bound: Operator = { kind: 'boundFilter', input: scan.columns, key: order, count, build };
  return { ...input, pipelines: [{ source, operators: [bound, ...operators] }] };
}

/** A large scan of Parquet, under nothing that drops or adds rows but filters on its own columns. */
function filteredScan(node: LogicalPlan): { scan: Scan; conditions: Expression[] } | undefined {
  if (node.kind === 'project')
    return isDeterministicNode(node) ? filteredScan(node.input) : undefined;
  if (node.kind === 'filter') {
    const below = isRepeatable(node.condition) ? filteredScan(node.input) : undefined;
    return below && { ...below, conditions: [...below.conditions, node.condition] };
  }
  if (node.kind !== 'scan') return undefined;
  const { storage } = node.table;
  const isColumnar =
    storage.kind === 'files' && ['parquet', 'delta', 'iceberg'].includes(storage.format);
  return isColumnar && storage.estimatedRowCount >= LEAST_SCANNED_ROWS
    ? { scan: node, conditions: [] }
    : undefined;
}
