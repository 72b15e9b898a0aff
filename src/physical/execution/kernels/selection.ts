import type { Evaluator } from '../../../functions/evaluate.js';
import { columnsIn, conjunctsOf, isDeterministic } from '../../../logical/expression-tree.js';
import type { Column, Expression } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { type Batch, positionsOf, selectRows } from '../../../vector/batch.js';
import { takeInt32 } from '../../../vector/reshape.js';
import { columnLayoutOf } from '../../column-positions.js';
import { isRepeatable } from '../../repeatable.js';
import type { RunningOperator } from '../running.js';
import { Scratch } from '../scratch.js';
import { comparesNumbers, type ExpressionCode } from './expression-code.js';
import { type Attempt, type Consumer, Kernel } from './kernel.js';
import type { Loop } from './loop-source.js';
import type { RowProgram } from './row-program.js';
import { type EvaluationMaker, withVectorStage } from './vector-stage.js';

/** Narrows a batch's selection to the rows that meet a condition. It copies no column. */
export type Selection = (batch: Batch) => Batch;

export function createSelection(
  condition: Expression,
  columns: readonly Column[],
  settings: Settings,
): Selection {
  const filter = new RunningFilter(condition, columns, settings);
  return filter.select.bind(filter);
}

/**
 * Each conjunct gets a loop of its own over the rows that are left. Such a loop has no branch
 * for the processor to guess wrong, and is small enough to be the same in many queries.
 */
export class RunningFilter implements RunningOperator {
  readonly onlyDropsRows: boolean;
  readonly #passes: readonly ((batch: Batch) => Int32Array)[];

  constructor(condition: Expression, columns: readonly Column[], settings: Settings) {
    const { plain, others } = planPasses(condition);
    this.onlyDropsRows = isRepeatable(condition);
    this.#passes = [...plain, ...others.map((test) => [test])].map((tests) =>
      withVectorStage(tests, columns, settings, passOf),
    );
  }

  process(batch: Batch): Batch[] {
    return [this.select(batch)];
  }

  select(input: Batch): Batch {
    let batch = input;
    for (const pass of this.#passes) {
      if (batch.rowCount === 0) break;
      const kept = pass(batch);
      if (kept.length < batch.rowCount) batch = selectRows(batch, kept);
    }
    return batch;
  }
}

const passOf: EvaluationMaker<Int32Array> = (tests, columns, rowsUntilLoop) => {
  const layout = columnLayoutOf(columns);
  const kernel = new Kernel(tests, layout, rowsUntilLoop, new ConjunctConsumer(tests));
  return (batch, whole) => {
    const kept = kernel.run(batch);
    return batch !== whole && whole.selection ? takeInt32(whole.selection, kept) : kept;
  };
};

/** Plain comparisons cannot fail and cost little, so they go first, those of a column together. */
export function planPasses(condition: Expression): { plain: Expression[][]; others: Expression[] } {
  const conjuncts = conjunctsOf(condition);
  const canReorder = conjuncts.every(isDeterministic);
  const plain = new Map<string, Expression[]>();
  const others: Expression[] = [];
  for (const conjunct of conjuncts) {
    if (canReorder && isPlainComparison(conjunct)) {
      const key = columnsIn([conjunct])
        .map(({ id }) => id)
        .join();
      plain.set(key, [...(plain.get(key) ?? []), conjunct]);
    } else {
      others.push(conjunct);
    }
  }
  return { plain: [...plain.values()], others };
}

function isPlainComparison(test: Expression): boolean {
  return (
    test.kind === 'comparison' &&
    comparesNumbers(test) &&
    test.arguments.every(({ kind }) => kind === 'column' || kind === 'literal')
  );
}

class ConjunctConsumer implements Consumer<Int32Array> {
  readonly #scratch = new Scratch();

  constructor(private readonly tests: readonly Expression[]) {}

  interpret(program: RowProgram, batch: Batch): Int32Array {
    const kept = this.#scratch.ofLength(batch.rowCount);
    const rows = positionsOf(batch);
    let count = 0;
    for (let index = 0; index < rows.length; index++) {
      program.row = rows[index];
      if (program.evaluators.every(holds)) kept[count++] = rows[index];
    }
    return kept.subarray(0, count);
  }

  generate(code: ExpressionCode): Attempt<Int32Array> {
    code.source.keepRowsWhere(this.tests.map((test) => code.holds(test)).join(' & '));
    return this.#attempt.bind(this);
  }

  #attempt(loop: Loop, batch: Batch): Int32Array | undefined {
    const outputs: [Int32Array, number] = [this.#scratch.ofLength(batch.rowCount), 0];
    const isDone = loop.run(batch, 0, outputs) === batch.rowCount;
    return isDone ? outputs[0].subarray(0, outputs[1]) : undefined;
  }
}

function holds(test: Evaluator): boolean {
  return test() === true;
}
