/**
 * Some functions work on whole columns: on the items of lists, the fields of structs, or bytes. They
 * run ahead of a kernel's loop, which reads their results as it does any column.
 */
import { SparkError } from '../../../errors/spark-error.js';
import { bindVectorStep } from '../../../functions/bind.js';
import type { VectorBody, VectorLambda } from '../../../functions/declaration.js';
import { constantOf } from '../../../functions/evaluate.js';
import { define } from '../../../logical/build.js';
import { columnsIn, fingerprint, mapChildren } from '../../../logical/expression-tree.js';
import type { Column, Expression, Lambda } from '../../../logical/expression.js';
import type { Definition } from '../../../logical/logical.js';
import type { Settings } from '../../../settings/settings.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { fieldVector } from '../../../vector/list.js';
import { applySelection, sliceBatch, take, takeInt32 } from '../../../vector/reshape.js';
import { constantVector, type Vector } from '../../../vector/vector.js';
import { columnLayoutOf } from '../../column-positions.js';
import { Backoff } from '../backoff.js';
import { onceForEachEntry } from './dictionary-results.js';
import { Kernel, rowsToInterpret } from './kernel.js';
import { store } from './store.js';

/** Takes the rows that it is to evaluate, and the batch that they are the rows of. */
export type Evaluation<Result> = (batch: Batch, whole: Batch) => Result;

/** Makes the evaluation of some expressions, which interprets so many rows before it generates a loop. */
export type EvaluationMaker<Result> = (
  expressions: readonly Expression[],
  columns: readonly Column[],
  rowsUntilLoop: number,
) => Evaluation<Result>;

/** Gives a value for each of a batch's rows, in order, or declines. */
type VectorEvaluator = (batch: Batch) => Vector | undefined;

/** These evaluate some of their arguments only for some rows. */
const LAZY_FORMS = new Set<Expression['kind']>(['and', 'or', 'coalesce', 'case']);

/**
 * Evaluates expressions with a stage ahead of their loop, where they have a use for one. The stage
 * computes every row, also those that a condition would spare. So a batch on which it fails is
 * left to the loop alone, which raises the errors that Spark would.
 */
export function withVectorStage<Result>(
  expressions: readonly Expression[],
  columns: readonly Column[],
  settings: Settings,
  make: EvaluationMaker<Result>,
): (batch: Batch) => Result {
  let rowsLeft = rowsToInterpret(expressions, settings);
  const alone = make(expressions, columns, rowsLeft);
  let stage: VectorStage | undefined;
  let rest: Evaluation<Result> | undefined;
  return (batch) => {
    if ((rowsLeft -= batch.rowCount) > 0) return alone(batch, batch);
    stage ??= new VectorStage(expressions, columns, settings);
    const staged = stage.run(batch);
    if (!staged) return alone(batch, batch);
    return (rest ??= make(stage.rest, stage.columns, 0))(staged, batch);
  };
}

/** The vectors of some expressions: for all of a batch's rows, or for the first if they are large. */
export function createComputation(
  expressions: readonly Expression[],
  columns: readonly Column[],
  settings: Settings,
): (batch: Batch) => Vector[] {
  return withVectorStage(expressions, columns, settings, computationOf);
}

const computationOf: EvaluationMaker<Vector[]> = (expressions, columns, rowsUntilLoop) => {
  const layout = columnLayoutOf(columns);
  const computed = expressions.filter(({ kind }) => kind !== 'column');
  const kernel = new Kernel(computed, layout, rowsUntilLoop, store(computed));
  if (computed.length === expressions.length) return (batch) => kernel.run(batch);
  return (batch) => {
    const results = computed.length > 0 ? kernel.run(batch) : [];
    const { columns: vectors } = applySelection(
      sliceBatch(batch, 0, results[0]?.length ?? batch.rowCount),
    );
    let next = 0;
    return expressions.map((item) =>
      item.kind === 'column' ? vectors[layout(item)] : results[next++],
    );
  };
};

class VectorStage {
  /** The expressions, with a column in the place of each part that the stage computes. */
  readonly rest: readonly Expression[];
  readonly columns: readonly Column[];
  readonly #parts = new Map<string, Definition>();
  readonly #evaluators: readonly VectorEvaluator[];
  readonly #backoff = new Backoff();

  constructor(expressions: readonly Expression[], inputs: readonly Column[], settings: Settings) {
    this.rest = expressions.map((expression) => this.#hoist(expression, false));
    const sources = new Map(
      [...this.#parts.values()].map((part) => [part.column.id, part.expression]),
    );
    this.columns = sources.size > 0 ? columnsIn(this.rest) : [];
    this.#evaluators = this.columns.map((column) =>
      evaluatorOf(sources.get(column.id) ?? column, inputs, settings),
    );
  }

  run(batch: Batch): Batch | undefined {
    if (this.#evaluators.length === 0 || !this.#backoff.isDue()) return undefined;
    const columns = unlessFailing(() => allOf(this.#evaluators, batch));
    this.#backoff.record(columns !== undefined);
    return columns && { columns, rowCount: batch.rowCount };
  }

  /** Where a condition may spare rows, only what costs little is computed for them all. */
  #hoist(node: Expression, isConditional: boolean): Expression {
    if (node.kind === 'lambda') return node;
    if (!hasVectorBody(node) || (isConditional && !needsNoLoop(node))) {
      const isLazy = isConditional || LAZY_FORMS.has(node.kind);
      return mapChildren(node, (child) => this.#hoist(child, isLazy));
    }
    const part = this.#parts.get(fingerprint(node)) ?? define('part', node);
    this.#parts.set(fingerprint(node), part);
    return part.column;
  }
}

function vectorBodyOf(node: Expression): VectorBody | undefined {
  return unlessFailing(() => bindVectorStep(node, constantOf));
}

function hasVectorBody(node: Expression): boolean {
  return vectorBodyOf(node) !== undefined;
}

function needsNoLoop(node: Expression): boolean {
  if (node.kind === 'column' || node.kind === 'literal' || node.kind === 'lambda') return true;
  return hasVectorBody(node) && node.arguments.every(needsNoLoop);
}

function unlessFailing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

function allOf<Result>(
  evaluators: readonly ((batch: Batch) => Result | undefined)[],
  batch: Batch,
) {
  const results: Result[] = [];
  for (const evaluate of evaluators) {
    const result = evaluate(batch);
    if (result === undefined) return undefined;
    results.push(result);
  }
  return results;
}

function evaluatorOf(
  node: Expression,
  columns: readonly Column[],
  settings: Settings,
): VectorEvaluator {
  if (node.kind === 'literal')
    return ({ rowCount }) => constantVector(node.type, node.value, rowCount);
  const locate = locatorOf(node, columns);
  if (locate)
    return (batch) => (batch.selection ? take(locate(batch), batch.selection) : locate(batch));
  const body = vectorBodyOf(node) as ((...operands: unknown[]) => Vector | undefined) | undefined;
  if (!body) {
    const compute = createComputation([node], columns, settings);
    return (batch) => compute(batch).find(({ length }) => length === batch.rowCount);
  }
  const operands = node.arguments.map((operand): ((batch: Batch) => unknown) =>
    operand.kind === 'lambda'
      ? lambdaOver(operand, columns, settings)
      : evaluatorOf(operand, columns, settings),
  );
  const apply = onceForEachEntry(node, body);
  return (batch) => {
    const values = allOf(operands, batch);
    return values && apply(...values);
  };
}

/** Finds a column, or a field of one, whose vector is there already. */
function locatorOf(
  node: Expression,
  columns: readonly Column[],
): ((batch: Batch) => Vector) | undefined {
  if (node.kind === 'column') {
    const position = columnLayoutOf(columns)(node);
    return (batch) => batch.columns[position];
  }
  if (node.kind !== 'field') return undefined;
  const locate = locatorOf(node.arguments[0], columns);
  return locate && ((batch) => fieldVector(locate(batch), node.index));
}

/** A lambda is one loop over the items, beside which the columns that it reads are repeated. */
function lambdaOver(
  lambda: Lambda,
  columns: readonly Column[],
  settings: Settings,
): (batch: Batch) => VectorLambda {
  const captured = columnsIn([lambda]);
  const positions = captured.map(columnLayoutOf(columns));
  const [body] = lambda.arguments;
  const inputs = [...lambda.parameters, ...captured];
  const evaluate = evaluatorOf(body, inputs, settings);
  return (batch) => (items, rowsOf) => {
    const rowCount = items[0].length;
    if (rowCount === 0) return constantVector(body.type, null, 0);
    const rows = captured.length === 0 ? undefined : takeInt32(positionsOf(batch), rowsOf());
    const repeated = rows ? positions.map((at) => take(batch.columns[at], rows)) : [];
    return evaluate({ columns: [...items, ...repeated], rowCount });
  };
}
