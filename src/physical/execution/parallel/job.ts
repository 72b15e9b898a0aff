/** A pipeline as plain data for worker threads, and which pipelines can become that. */
import type { TaskRequest } from '../../../formats/tasks.js';
import { someNode, transformExpression } from '../../../logical/expression-tree.js';
import type { Column, Expression } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { containsType, type DataType, isNested } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import type { Batch } from '../../../vector/batch.js';
import type { Vector } from '../../../vector/vector.js';
import type { Operator, Sink, Stage } from '../../plan.js';
import { isRepeatable } from '../../repeatable.js';
import type { SharedTable } from '../join/join-table.js';
import type { Morsels } from '../morsels.js';

export interface Job {
  readonly kind: 'job';
  readonly settings: Settings;
  readonly stage: Stage;
  readonly operators: readonly Operator[];
  /** In the places of the operators that have one. */
  readonly buildSides: readonly (Batch | undefined)[];
  readonly joinTables: readonly (SharedTable | undefined)[];
  readonly morsels: Exclude<Morsels, { kind: 'memory' }> | ResidentMorsels;
  /** For files that the worker has been sent before, and knows the footers of. */
  readonly filesId?: number;
  readonly claims: Int32Array;
  readonly memoryLimit: number;
}

/** A table in memory, whose columns are sent to a worker once and stay there. */
export interface ResidentMorsels {
  readonly kind: 'resident';
  readonly tableId: number;
  readonly rowCounts: readonly number[];
  readonly ordinals: readonly number[];
  readonly newColumns: ReadonlyMap<number, readonly Vector[]>;
}

export type ToWorker = Job | TaskRequest | { readonly kind: 'forget'; readonly tableId: number };

/** A LIMIT counts rows, a random number follows the last, and a user's function is code. */
export function canRunOnWorkers(operators: readonly Operator[], stage: Stage): boolean {
  const isOwnCode = (node: Expression) => node.kind === 'aggregate' && node.user !== undefined;
  return (
    operators.every(({ kind }) => kind !== 'limit') &&
    expressionsIn(operators, stage).every(
      (item) => isRepeatable(item) && !someNode(item, isOwnCode),
    )
  );
}

/** Variants and intervals are objects, which take longer to copy between threads than to compute. */
export function isCheapToSend(columns: readonly Pick<Column, 'type'>[]): boolean {
  const isObject = (type: DataType) => representationOf(type) === 'object' && !isNested(type);
  return columns.every(({ type }) => !containsType(type, isObject));
}

export function expressionsIn(operators: readonly Operator[], stage: Stage): Expression[] {
  const found: Expression[] = [];
  mapExpressions(operators, stage, (expression) => (found.push(expression), expression));
  return found;
}

/** Without the stages that they read, and without spans, each of which holds the whole SQL text. */
export function portable(
  operators: readonly Operator[],
  stage: Stage,
): Pick<Job, 'operators' | 'stage'> {
  return mapExpressions(operators, stage, (expression) =>
    transformExpression(expression, (node) =>
      node.span || node.label ? { ...node, span: undefined, label: undefined } : node,
    ),
  );
}

function mapExpressions(
  operators: readonly Operator[],
  stage: Stage,
  change: (expression: Expression) => Expression,
): Pick<Job, 'operators' | 'stage'> {
  const same = <Node extends Expression>(node: Node) => change(node) as Node;
  const alone = ({ input, sink }: Stage): Stage => ({
    input: { columns: input.columns.map(same), pipelines: [] },
    sink: mapSink(sink, same),
  });
  const changed = operators.map((operator): Operator => {
    switch (operator.kind) {
      case 'filter':
        return {
          ...operator,
          input: operator.input.map(same),
          condition: change(operator.condition),
        };
      case 'project': {
        const projections = operator.projections.map((list) => list.map(same));
        return { ...operator, input: operator.input.map(same), projections };
      }
      case 'generate':
        return { ...operator, generator: same(operator.generator) };
      case 'probe': {
        const { build, residual, probeColumns } = operator.join;
        const parts = {
          build: alone(build),
          residual: change(residual),
          probeColumns: probeColumns.map(same),
        };
        return { ...operator, join: { ...operator.join, ...parts } };
      }
      case 'keyFilter':
        return { ...operator, build: alone(operator.build) };
      case 'boundFilter':
        return { ...operator, input: operator.input.map(same), build: alone(operator.build) };
      case 'groupLimit':
      case 'limit':
        return operator;
    }
  });
  return { operators: changed, stage: alone(stage) };
}

function mapSink(sink: Sink, same: <Node extends Expression>(node: Node) => Node): Sink {
  if (sink.kind === 'aggregate') return { ...sink, aggregates: sink.aggregates.map(same) };
  if (sink.kind !== 'window') return sink;
  return {
    ...sink,
    functions: sink.functions.map((column) => ({ ...column, call: same(column.call) })),
  };
}
