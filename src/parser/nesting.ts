/**
 * Limits how deeply a text nests, and parses up to that limit without filling the call stack.
 *
 * A level of parentheses takes some forty stack frames, and JavaScript has no way to ask for a
 * larger stack. But a rule's result depends only on where it starts. So at about fifteen levels the
 * parse is abandoned, an inner rule is parsed by itself on an empty stack, and the outer parse
 * starts again and finds that result waiting. An ordinary statement is one stage, with no restart.
 */
import { type IToken, NotAllInputParsedException } from 'chevrotain';
import { MAX_NESTING, nestsTooDeeply } from '../errors/limits.js';
import type { SqlParser } from './parser.js';

/** Every cycle in the grammar passes through one of these rules. */
export const NESTED_RULES = [
  'statement',
  'scriptStatement',
  'query',
  'queryBody',
  'groupingSets',
  'primaryRelation',
  'namedExpression',
  'expression',
  'valueExpression',
  'dataType',
] as const;

type NestedRule = (typeof NESTED_RULES)[number];

/** So many of them take up to a third of the call stack. */
const MOST_ON_STACK = 48;

interface Call {
  readonly rule: NestedRule;
  readonly start: IToken;
}

interface Parsed {
  readonly rule: NestedRule;
  readonly next: IToken;
  readonly result: unknown;
}

/** Abandons a stage. Only `parseInStages` sees it. */
class StackFull extends Error {}

/** The nested rules that are open in one parse. */
export class Nesting {
  /** Outermost first, with those of the abandoned stages. */
  readonly open: Call[] = [];
  /** How many of them belong to abandoned stages. */
  abandoned = 0;
  /** By first token, the outermost rule that began there. Kept from the second stage on. */
  parsed?: Map<IToken, Parsed>;
  readonly #timesOpen = new Map<NestedRule, number>();

  timesOpen(rule: NestedRule): number {
    return this.#timesOpen.get(rule) ?? 0;
  }

  enter(call: Call): void {
    this.open.push(call);
    this.#timesOpen.set(call.rule, this.timesOpen(call.rule) + 1);
  }

  leave(): void {
    const call = this.open.pop();
    if (call) this.#timesOpen.set(call.rule, this.timesOpen(call.rule) - 1);
  }
}

/** The body of a rule that can contain itself. */
export function nested<Result>(rule: NestedRule, body: (this: SqlParser) => Result) {
  return function (this: SqlParser): Result {
    if (this.RECORDING_PHASE) return body.call(this);
    const { nesting } = this;
    const start = this.peek();
    const parsed = nesting.parsed?.get(start);
    if (parsed?.rule === rule) {
      this.skipTo(parsed.next);
      return parsed.result as Result;
    }
    if (nesting.timesOpen(rule) > MAX_NESTING) throw nestsTooDeeply(this.spanOf(start));
    if (nesting.open.length - nesting.abandoned === MOST_ON_STACK) throw new StackFull();
    nesting.enter({ rule, start });
    const result = body.call(this);
    nesting.leave();
    nesting.parsed?.set(start, { rule, next: this.peek(), result });
    return result;
  };
}

/** Runs `root` over the tokens. As after any parse, a syntax error is in `parser.errors`. */
export function parseInStages<Result>(
  parser: SqlParser,
  root: () => Result,
  tokens: IToken[],
): Result {
  const nesting = (parser.nesting = new Nesting());
  const inner: { call: Call; depth: number }[] = [];
  for (;;) {
    const stage = inner.at(-1);
    nesting.abandoned = stage?.depth ?? 0;
    while (nesting.open.length > nesting.abandoned) nesting.leave();
    parser.input = tokens;
    try {
      if (!stage) return root.call(parser);
      parser.skipTo(stage.call.start);
      parser[stage.call.rule]();
      const mistake = parser.errors.find((error) => !(error instanceof NotAllInputParsedException));
      if (mistake) throw parser.syntaxError(mistake.token, mistake.message);
      inner.pop();
    } catch (error) {
      if (!(error instanceof StackFull)) throw error;
      // Going back halfway leaves the inner rule room for a long list of shallow items.
      const depth = nesting.abandoned + MOST_ON_STACK / 2;
      inner.push({ call: nesting.open[depth], depth });
      nesting.parsed ??= new Map();
    }
  }
}
