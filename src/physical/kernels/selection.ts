import type { Column, Expression } from '../../plan/expression.js';
import { columnsIn, conjunctsOf, isDeterministic } from '../../plan/expression-tree.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, positionsOf, selectRows } from '../../vector/batch.js';
import { Scratch } from '../scratch.js';
import { comparesNumbers } from './expression-code.js';
import { type Consumer, Kernel } from './kernel.js';
import { layoutOf } from './row-program.js';

/** Narrows a batch's selection to the rows that meet a condition. It copies no column. */
export type Selection = (batch: Batch) => Batch;

/**
 * Each conjunct gets a loop of its own over the rows that are left. Such a loop has no branch
 * for the processor to guess wrong, and is small enough to be the same in many queries.
 */
export function createSelection(
  condition: Expression,
  columns: readonly Column[],
  settings: Settings,
): Selection {
  const { plain, others } = planPasses(condition);
  const kernels = [...plain, ...others.map((test) => [test])].map(
    (tests) => new Kernel(tests, layoutOf(columns), settings, selector(tests)),
  );
  return (input) => {
    let batch = input;
    for (const kernel of kernels) {
      if (batch.rowCount === 0) break;
      const kept = kernel.run(batch);
      if (kept.length < batch.rowCount) batch = selectRows(batch, kept);
    }
    return batch;
  };
}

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

function selector(tests: readonly Expression[]): Consumer<Int32Array> {
  const scratch = new Scratch();
  return {
    interpret(program, batch) {
      const kept = scratch.ofLength(batch.rowCount);
      let count = 0;
      for (const row of positionsOf(batch)) {
        program.row = row;
        if (program.evaluators.every((test) => test() === true)) kept[count++] = row;
      }
      return kept.subarray(0, count);
    },

    generate(code) {
      code.source.keepRowsWhere(tests.map((test) => code.holds(test)).join(' & '));
      return (loop, batch) => {
        const outputs: [Int32Array, number] = [scratch.ofLength(batch.rowCount), 0];
        return loop(batch, 0, outputs) < batch.rowCount
          ? undefined
          : outputs[0].subarray(0, outputs[1]);
      };
    },
  };
}
