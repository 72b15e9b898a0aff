import { columnsIn } from '../../../logical/expression-tree.js';
import type { Expression } from '../../../logical/expression.js';
import { setting, type Settings } from '../../../settings/settings.js';
import type { Batch } from '../../../vector/batch.js';
import type { ColumnLayout } from '../../column-positions.js';
import type { Position } from '../../plan.js';
import { isRepeatable } from '../../repeatable.js';
import { ExpressionCode } from './expression-code.js';
import { canGenerateCode, type Loop, LoopSource } from './loop-source.js';
import { RowProgram } from './row-program.js';
import { shapeOf } from './shape.js';

/** Fewer rows than this are evaluated in less time than it takes to generate a loop. */
const ROWS_WORTH_A_LOOP = 2048;

/** How many rows are evaluated one at a time, before the ways that take longer to set up. */
export function rowsToInterpret(expressions: readonly Expression[], settings: Settings): number {
  const mode = setting(settings, 'kindling.codegen');
  if (mode === 'false' || !expressions.every(isRepeatable)) return Infinity;
  return mode === 'always' ? 0 : ROWS_WORTH_A_LOOP;
}

/** Makes one attempt at a batch with a generated loop. Gives `undefined` if the loop gave up. */
export type Attempt<Result> = (loop: Loop, batch: Batch) => Result | undefined;

/** What a kernel does with the values of its expressions, in each of its two ways of running. */
export interface Consumer<Result> {
  interpret(program: RowProgram, batch: Batch): Result;
  /** Writes the body of the loop, and gives the function that runs the finished loop. */
  generate(code: ExpressionCode): Attempt<Result>;
}

/**
 * Evaluates expressions over batches. It starts with the row evaluator, and turns to generated
 * loops, one for each combination of input shapes. A batch is first tried in a narrow loop, where
 * exact integers are plain doubles, and goes on in a general one if a value leaves that range.
 */
export class Kernel<Result> {
  readonly #loops = new Map<string, { loop: Loop; attempt: Attempt<Result> }>();
  #program: RowProgram | undefined;
  #rowsUntilLoop: number;
  #positions: Position[] | undefined;

  constructor(
    private readonly expressions: readonly Expression[],
    private readonly layout: ColumnLayout,
    rowsUntilLoop: number,
    private readonly consumer: Consumer<Result>,
  ) {
    this.#rowsUntilLoop = rowsUntilLoop;
  }

  run(batch: Batch): Result {
    this.#rowsUntilLoop -= batch.rowCount;
    if (this.#rowsUntilLoop > 0 || !canGenerateCode()) {
      this.#program ??= new RowProgram(this.expressions, this.layout);
      this.#program.load(batch);
      return this.consumer.interpret(this.#program, batch);
    }
    this.#positions ??= columnsIn(this.expressions).map(this.layout);
    let shapes = batch.selection ? 'some' : 'all';
    for (const position of this.#positions) shapes += `,${shapeOf(batch.columns[position])}`;
    return this.#attempt(batch, shapes, true) ?? (this.#attempt(batch, shapes, false) as Result);
  }

  #attempt(batch: Batch, shapes: string, narrow: boolean): Result | undefined {
    const key = `${shapes} ${narrow}`;
    let made = this.#loops.get(key);
    if (!made) {
      const source = new LoopSource();
      const attempt = this.consumer.generate(
        new ExpressionCode(source, this.layout, batch, narrow),
      );
      const loop = source.finish(batch.selection !== undefined);
      this.#loops.set(key, (made = { loop, attempt }));
    }
    return made.attempt(made.loop, batch);
  }
}
