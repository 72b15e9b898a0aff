/** Runs a script's control flow. Each statement commits by itself, so an error undoes none before it. */
import { LocalVariables } from '../../catalog/local-variables.js';
import { throwIfCancelled } from '../../errors/cancelled.js';
import { SparkError } from '../../errors/spark-error.js';
import { runtime } from '../../platform/index.js';
import type { Relation } from '../../syntax/relation.js';
import type { Block, Branches, Jump, Loop, Script, ScriptStatement } from '../../syntax/script.js';
import { noOutput } from '../commands/output.js';
import { findHandler, type Frame } from './handlers.js';
import type { ScriptSteps } from './steps.js';

/** Why a statement ended early: LEAVE, ITERATE, or an EXIT handler of that block. */
type Exit = Jump | { readonly kind: 'exit'; readonly frame: Frame } | undefined;

interface Place {
  readonly locals?: LocalVariables;
  /** The innermost block whose handlers apply. */
  readonly frame?: Frame;
}

/** How long a loop may keep timers, and so a signal's timeout, from running. */
const LONGEST_TURN_MILLISECONDS = 20;

/** Gives the rows of the last query that ran. */
export async function runScript(
  script: Script,
  steps: ScriptSteps,
  signal?: AbortSignal,
): Promise<Relation> {
  const interpreter = new Interpreter(steps, signal);
  await interpreter.run(script.block, {});
  return interpreter.result;
}

class Interpreter {
  result = noOutput();
  #turnBegan = Date.now();
  /** Errors that the handlers in sight have already declined. */
  readonly #unhandled = new Set<unknown>();

  constructor(
    private readonly steps: ScriptSteps,
    private readonly signal?: AbortSignal,
  ) {}

  async run(statement: ScriptStatement, place: Place): Promise<Exit> {
    await this.#checkSignal();
    try {
      return await this.#runByKind(statement, place);
    } catch (error) {
      const isHandleable =
        error instanceof SparkError && !this.#unhandled.has(error) && !this.signal?.aborted;
      const found = isHandleable && findHandler(error, place.frame);
      if (!found) {
        this.#unhandled.add(error);
        throw error;
      }
      const { handler, frame } = found;
      // An error in a handler is for the blocks around its own.
      const exit = await this.run(handler.body, { locals: frame.locals, frame: frame.outer });
      return exit ?? (handler.continues ? undefined : { kind: 'exit', frame });
    }
  }

  async #checkSignal(): Promise<void> {
    if (Date.now() - this.#turnBegan > LONGEST_TURN_MILLISECONDS) {
      await runtime.nextTurn();
      this.#turnBegan = Date.now();
    }
    throwIfCancelled(this.signal);
  }

  async #runByKind(statement: ScriptStatement, place: Place): Promise<Exit> {
    switch (statement.kind) {
      case 'plain':
        this.result = (await this.steps.execute(statement, place.locals)) ?? this.result;
        return undefined;
      case 'block':
        return this.#block(statement, place);
      case 'branches':
        return this.#sequence(await this.#chosenBody(statement, place), place);
      case 'loop':
        return this.#loop(statement, place);
      default:
        return statement;
    }
  }

  async #sequence(body: readonly ScriptStatement[], place: Place): Promise<Exit> {
    for (const statement of body) {
      const exit = await this.run(statement, place);
      if (exit) return exit;
    }
    return undefined;
  }

  async #block(block: Block, place: Place): Promise<Exit> {
    const locals = new LocalVariables(place.locals, block.label);
    const frame = { block, locals, outer: place.frame };
    const exit = await this.#sequence(block.body, { locals, frame });
    const endsHere = exit?.kind === 'exit' ? exit.frame === frame : exit?.label === block.label;
    return endsHere ? undefined : exit;
  }

  async #chosenBody(
    { subject, branches, otherwise }: Branches,
    { locals }: Place,
  ): Promise<readonly ScriptStatement[]> {
    const value = subject && (await this.steps.valueOf(subject, locals));
    for (const { test, body } of branches) {
      if (await this.steps.holds(test, locals, value)) return body;
    }
    return otherwise;
  }

  async #loop(loop: Loop, place: Place): Promise<Exit> {
    const rows = loop.rows && (await this.steps.rowsOf(loop.rows, place.locals));
    for (;;) {
      const locals = rows?.next().value;
      if (rows && !locals) return undefined;
      if (loop.while && !(await this.steps.holds(loop.while, place.locals))) return undefined;
      const exit = await this.#sequence(loop.body, locals ? { ...place, locals } : place);
      if (exit && (exit.kind === 'exit' || exit.label !== loop.label)) return exit;
      if (exit?.kind === 'leave') return undefined;
      if (loop.until && (await this.steps.holds(loop.until, place.locals))) return undefined;
    }
  }
}
