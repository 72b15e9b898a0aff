import { EmbeddedActionsParser, type IToken, type ParserMethod, tokenMatcher } from 'chevrotain';
import { MAX_NESTING, nestsTooDeeply } from '../errors/limits.js';
import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { type Settings, settingsOf } from '../settings/settings.js';
import { Descent, type RuleCall } from './descent.js';
import { LazyLookahead } from './lazy-lookahead.js';
import { endOf, VOCABULARY } from './lexer.js';
import type { Rules } from './rules/results.js';
import { SYNTAX_MESSAGES } from './syntax-messages.js';
import { type TokenName, TOKENS } from './tokens.js';

export type RuleDefinitions = { readonly [Name in keyof Rules]: ($: Grammar) => Rules[Name] };

/** Looks beyond the next token, where that alone does not decide. It consumes nothing. */
type Gate = () => boolean;

type Alternative<Result> = (() => Result) | { readonly when: Gate; readonly parse: () => Result };

/** A choice in a rule, with the choices nested in it in the order in which they are written. */
interface Choice {
  readonly index: number;
  readonly nested: Choice[];
}

/**
 * The notation that the rules are written in, over Chevrotain's.
 *
 * Chevrotain runs each rule once with no input to record its shape. So a rule calls the same
 * methods in the same order whatever it reads, and looks inside results only in `build`.
 * Chevrotain also wants the calls in a rule to be numbered; this class numbers them.
 */
export class Grammar extends EmbeddedActionsParser {
  sql = '';
  settings = settingsOf();
  /** Chevrotain's position of the last token consumed. */
  declare private currIdx: number;

  readonly #methods = new Map<string, ParserMethod<[], unknown>>();
  #closers = new Map<IToken, number>();
  #descent = new Descent();
  #postponed?: SparkError;
  #ruleStart = 0;
  #choice: Choice = { index: 0, nested: [] };
  #choicesPassed = 0;
  #callsRecorded = 0;

  constructor(definitions: RuleDefinitions, { validate }: { validate: boolean }) {
    super(VOCABULARY, {
      maxLookahead: 1,
      lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
      skipValidations: !validate,
      errorMessageProvider: SYNTAX_MESSAGES,
    });
    for (const [name, definition] of Object.entries(definitions)) this.#define(name, definition);
    this.performSelfAnalysis();
  }

  /** Parses all of `tokens` as one rule. */
  run<Name extends keyof Rules>(
    name: Name,
    source: { sql: string; tokens: IToken[]; settings: Settings },
  ): Rules[Name] {
    this.sql = source.sql;
    this.settings = source.settings;
    this.#postponed = undefined;
    this.#closers = pairParentheses(source.tokens);
    this.#descent = new Descent();
    const result = this.#descent.run({ name, start: 0 }, (call, isRoot) =>
      this.#parseFrom(source.tokens, call, isRoot),
    ) as Rules[Name];
    this.#raisePostponed();
    return result;
  }

  rule<Name extends keyof Rules>(name: Name): Rules[Name] {
    if (this.RECORDING_PHASE) return this.subrule(this.#callIndex(), this.#method(name));
    const parsed = this.#descent.recall(name, this.currIdx + 1);
    if (!parsed) return this.subrule(0, this.#method(name));
    this.currIdx = parsed.end;
    return parsed.result as Rules[Name];
  }

  /** Whether the present rule is a part of that one. */
  isInside(name: keyof Rules): boolean {
    return this.#descent.isInside(name);
  }

  token(name: TokenName): IToken {
    return this.consume(this.#callIndex(), TOKENS[name]);
  }

  expect(...names: TokenName[]): void {
    for (const name of names) this.token(name);
  }

  optional<Result>(parse: () => Result, when?: Gate): Result | undefined {
    const choice = this.#nextChoice();
    return this.option(choice.index, { GATE: when, DEF: () => this.#inside(choice, parse) });
  }

  /** An optional part that is there when all of its opening tokens are. */
  clause<Result>(opening: TokenName[], parse: () => Result): Result | undefined {
    return this.optional(
      () => {
        this.expect(...opening);
        return parse();
      },
      () => this.at(...opening),
    );
  }

  /** Consumes the tokens if they all come next, and tells whether they did. */
  accept(...names: TokenName[]): boolean {
    return this.clause(names, () => true) ?? false;
  }

  /** Zero or more. */
  repeated<Result>(parse: () => Result, when?: Gate): Result[] {
    const choice = this.#nextChoice();
    const results: Result[] = [];
    this.many(choice.index, { GATE: when, DEF: () => results.push(this.#inside(choice, parse)) });
    return results;
  }

  /** One or more, with commas between. */
  list<Result>(parse: () => Result): Result[] {
    const first = parse();
    const rest = this.repeated(() => {
      this.expect(',');
      return parse();
    });
    return [first, ...rest];
  }

  parenthesized<Result>(parse: () => Result): Result {
    this.expect('(');
    const result = parse();
    this.expect(')');
    return result;
  }

  /** The first alternative that can begin with the next token, and whose gate is open. */
  oneOf<Result>(...alternatives: Alternative<Result>[]): Result {
    const choice = this.#nextChoice();
    const branches = alternatives.map((alternative, position) => {
      const branch = (choice.nested[position] ??= { index: choice.index, nested: [] });
      return typeof alternative === 'function'
        ? { ALT: () => this.#inside(branch, alternative) }
        : { GATE: alternative.when, ALT: () => this.#inside(branch, alternative.parse) };
    });
    return this.or(choice.index, branches) as Result;
  }

  /** Consumes one of the tokens, and tells which. */
  either<const Name extends TokenName>(...names: Name[]): Name {
    return this.oneOf(
      ...names.map((name) => () => {
        this.expect(name);
        return name;
      }),
    );
  }

  /** Makes a result from what was parsed. The span is all that the current rule has consumed. */
  build<Result>(make: (span: Span) => Result): Result {
    return this.ACTION(() => make({ sql: this.sql, start: this.#ruleStart, end: this.consumedTo }));
  }

  /**
   * Like `build`, but an error waits until the rest has parsed. A syntax error further on, such as
   * the stray parenthesis of `upper 'a')`, is the likelier cause, and the one that Spark reports.
   */
  buildOr<Result>(standIn: Result, make: (span: Span) => Result): Result {
    try {
      return this.build(make);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      this.#postponed ??= error;
      return standIn;
    }
  }

  /** Runs a check whose error waits in the same way. */
  check(verify: (span: Span) => void): void {
    this.buildOr(undefined, verify);
  }

  /** Refuses a run of operators that would make a tree of so many levels, if that is too many. */
  checkLevels(levels: number): void {
    if (levels > MAX_NESTING) throw nestsTooDeeply(this.spanOf(this.peek(-1)));
  }

  /** Stops at syntax that Spark has and that no rule covers. */
  unsupported(feature: string, when: Gate): void {
    if (!this.RECORDING_PHASE && when()) throw notImplemented(feature, this.spanOf(this.peek()));
  }

  /** The token that is `ahead` places after the next one. */
  peek(ahead = 0): IToken {
    return this.LA(ahead + 1);
  }

  /** Whether the token `ahead` places on is any of these. */
  sees(ahead: number, ...names: TokenName[]): boolean {
    const token = this.peek(ahead);
    return names.some((name) => tokenMatcher(token, TOKENS[name]));
  }

  /** Whether these tokens come next, in this order. */
  at(...names: TokenName[]): boolean {
    return names.every((name, ahead) => tokenMatcher(this.peek(ahead), TOKENS[name]));
  }

  /** How far ahead the token is that follows the parentheses which open `ahead` places on. */
  beyondParentheses(ahead: number): number {
    return ahead + 1 + (this.#closers.get(this.peek(ahead)) ?? this.input.length);
  }

  /** Where in the text the last consumed token ends. */
  get consumedTo(): number {
    return endOf(this.LA(0));
  }

  spanOf(token: IToken): Span {
    const { sql } = this;
    if (token.tokenType !== TOKENS.end) return { sql, start: token.startOffset, end: endOf(token) };
    const { length } = sql.trimEnd();
    return { sql, start: length, end: length };
  }

  syntaxError(token: IToken, advice: string): SparkError {
    const place = token.tokenType === TOKENS.end ? 'the end of the text' : `'${token.image}'`;
    const message = `Syntax error at ${place}. ${advice}`;
    return new SparkError('PARSE_SYNTAX_ERROR', message, { span: this.spanOf(token) });
  }

  #parseFrom(tokens: IToken[], { name, start }: RuleCall, isWhole: boolean): unknown {
    this.input = tokens;
    this.currIdx = start - 1;
    const result = this.#method(name as keyof Rules).call(this);
    const error = this.errors.find((each) => isWhole || each.name !== 'NotAllInputParsedException');
    if (error) throw this.syntaxError(error.token, error.message);
    return result;
  }

  #raisePostponed(): void {
    if (this.#postponed) throw this.#postponed;
  }

  #define(name: string, definition: ($: Grammar) => unknown): void {
    const root: Choice = { index: 0, nested: [] };
    const method = this.RULE(name, () => {
      if (!this.RECORDING_PHASE && !this.#descent.enter({ name, start: this.currIdx + 1 })) {
        throw nestsTooDeeply(this.spanOf(this.peek()));
      }
      const outerStart = this.#ruleStart;
      this.#ruleStart = this.peek().startOffset;
      this.#callsRecorded = 0;
      const result = this.#inside(root, () => definition(this));
      this.#ruleStart = outerStart;
      if (!this.RECORDING_PHASE) this.#descent.leave(this.currIdx, result);
      return result;
    });
    this.#methods.set(name, method);
  }

  #method<Name extends keyof Rules>(name: Name): ParserMethod<[], Rules[Name]> {
    return this.#methods.get(name) as ParserMethod<[], Rules[Name]>;
  }

  /** Only the recording needs tokens and rules to have distinct numbers. */
  #callIndex(): number {
    return this.RECORDING_PHASE ? this.#callsRecorded++ : 0;
  }

  #nextChoice(): Choice {
    return (this.#choice.nested[this.#choicesPassed++] ??= {
      index: this.#callIndex(),
      nested: [],
    });
  }

  #inside<Result>(choice: Choice, parse: () => Result): Result {
    const outer = this.#choice;
    const passed = this.#choicesPassed;
    this.#choice = choice;
    this.#choicesPassed = 0;
    const result = parse();
    this.#choice = outer;
    this.#choicesPassed = passed;
    return result;
  }
}

/** For each opening parenthesis, how many tokens later it closes. */
function pairParentheses(tokens: readonly IToken[]): Map<IToken, number> {
  const distances = new Map<IToken, number>();
  const open: number[] = [];
  tokens.forEach(({ tokenType }, position) => {
    if (tokenType === TOKENS['(']) open.push(position);
    const start = tokenType === TOKENS[')'] ? open.pop() : undefined;
    if (start !== undefined) distances.set(tokens[start], position - start);
  });
  return distances;
}
