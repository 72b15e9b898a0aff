/**
 * The one place where code is generated. The text holds only fixed syntax and numbered names:
 * every body, array and constant comes in as an argument, so users' names and values stay data.
 */
import { SparkError } from '../../../errors/spark-error.js';
import type { Span } from '../../../errors/span.js';
import { type Batch, rowsBeforeFours } from '../../../vector/batch.js';

type Generated = (
  inputs: unknown[],
  outputs: unknown[],
  selection: Int32Array | undefined,
  from: number,
  count: number,
) => number;

const MOST_CACHED_LOOPS = 2000;
/** In lines. */
const LONGEST_UNROLLED_BODY = 8;

/** Keeping a function keeps V8's optimized code for it, for the next query of the same shape. */
const compiled = new Map<string, Generated>();
/**
 * The closures that each loop called first. V8 specialises a call for one closure, and starts over
 * when that dies. Only by meeting another while it lives does V8 settle on what they share.
 */
const firstCallees = new WeakMap<Generated, readonly unknown[]>();
const bodyIds = new Map<string, number>();
let generationAllowed: boolean | undefined;

/** False under a Content Security Policy, and in edge runtimes. */
export function canGenerateCode(): boolean {
  try {
    generationAllowed ??= compile('return 0;') !== undefined;
  } catch {
    generationAllowed = false;
  }
  return generationAllowed;
}

function compile(text: string): Generated {
  let generated = compiled.get(text);
  if (!generated) {
    if (compiled.size >= MOST_CACHED_LOOPS) compiled.clear();
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    generated = new Function('inputs', 'outputs', 'selection', 'from', 'count', text) as Generated;
    compiled.set(text, generated);
  }
  return generated;
}

export class Loop {
  constructor(
    private readonly generated: Generated,
    private readonly fetchers: readonly ((batch: Batch) => unknown)[],
  ) {}

  /**
   * Runs over a batch's rows from index `from`, and gives the index at which it stopped: the row
   * count, or less where a narrow loop met a value that is not a safe integer.
   */
  run(batch: Batch, from: number, outputs: unknown[]): number {
    const inputs = [];
    for (const fetch of this.fetchers) inputs.push(fetch(batch));
    return this.generated(inputs, outputs, batch.selection, from, batch.rowCount);
  }
}

/** Builds the text of one loop. In its body, `row` is a position and `index` counts the rows. */
export class LoopSource {
  readonly #before: string[] = [];
  readonly #body: string[] = [];
  readonly #inputs: ((batch: Batch) => unknown)[] = [];
  readonly #spans: (Span | undefined)[] = [undefined];
  readonly #closures: unknown[] = [];
  #names = 0;
  #keeps: string | undefined;

  name(): string {
    return `v${this.#names++}`;
  }

  /**
   * Names something that is fetched for each batch. V8 specialises a function for what it has
   * seen, so `shape` puts what the thing is like into the text, and unlike things get other loops.
   */
  input(shape: string, fetch: (batch: Batch) => unknown): string {
    const name = this.name();
    this.#before.push(`const ${name} = inputs[${this.#inputs.length}]; // ${shape}`);
    this.#inputs.push(fetch);
    return name;
  }

  /** Names a function, or an object with such a method, for V8 to inline. */
  callable(code: (...values: never[]) => unknown, holder: unknown = code): string {
    if (holder === code) this.#closures.push(code);
    const text = code.toString();
    if (!bodyIds.has(text)) bodyIds.set(text, bodyIds.size);
    return this.input(`body ${bodyIds.get(text)}`, () => holder);
  }

  /** Names the value of `text`, worked out once before the loop. */
  invariant(text: string): string {
    const name = this.name();
    this.#before.push(`const ${name} = ${text};`);
    return name;
  }

  /** Names a number that starts at zero, and lasts from row to row. */
  counter(): string {
    const name = this.name();
    this.#before.push(`let ${name} = 0;`);
    return name;
  }

  /** Ends the body: the rows where `test` holds go to `outputs[0]`, and their count to `outputs[1]`. */
  keepRowsWhere(test: string): void {
    this.#keeps = test;
  }

  line(text: string): void {
    this.#body.push(text);
  }

  /** Names the value of `text` for the current row. */
  variable(text: string): string {
    const name = this.name();
    this.line(`let ${name} = ${text};`);
    return name;
  }

  /** Points errors that the next lines raise at a place in the SQL. */
  place(span: Span | undefined): void {
    this.line(`place = ${this.#spans.push(span) - 1};`);
  }

  finish(hasSelection: boolean): Loop {
    const locate = (error: unknown, place: number) =>
      error instanceof SparkError ? error.at(this.#spans[place]) : error;
    const locateName = this.input('locate', () => locate);
    const head = this.input('head', () => rowsBeforeFours);
    const body = [`const row = ${hasSelection ? 'selection[index]' : 'index'};`, ...this.#body];
    const generated = compile(
      [
        '"use strict";',
        ...this.#before,
        'let place = 0;',
        'let index = from;',
        'try {',
        ...(this.#keeps
          ? selectingLoops(body, this.#keeps, head)
          : ['for (; index < count; index++) {', ...body, '}']),
        `} catch (error) { throw ${locateName}(error, place); }`,
        'return count;',
      ].join('\n'),
    );
    if (!firstCallees.has(generated)) firstCallees.set(generated, this.#closures);
    return new Loop(generated, this.#inputs);
  }
}

/**
 * Every row is stored, and only those that pass move the end on, so there is no branch. Loads wait
 * for a store whose place is not yet known, so a short test is made of four rows before any store.
 */
function selectingLoops(body: readonly string[], test: string, head: string): string[] {
  const loop = (until: string, lanes: readonly number[]) => [
    `while (index < ${until}) {`,
    ...lanes.flatMap((lane) => [
      `let row${lane}, passes${lane};`,
      '{',
      ...body,
      `row${lane} = row; passes${lane} = ${test} & 1; index++;`,
      '}',
    ]),
    ...lanes.map((lane) => `kept[end] = row${lane}; end += passes${lane};`),
    '}',
  ];
  return [
    'const kept = outputs[0];',
    'let end = 0;',
    ...(body.length <= LONGEST_UNROLLED_BODY
      ? [
          `const head = from + ${head}(count - from);`,
          ...loop('head', [0]),
          ...loop('count', [0, 1, 2, 3]),
        ]
      : loop('count', [0])),
    'outputs[1] = end;',
  ];
}
