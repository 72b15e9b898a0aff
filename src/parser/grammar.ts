import { EmbeddedActionsParser, type IToken } from 'chevrotain';
import { MAX_NESTING, nestsTooDeeply } from '../errors/limits.js';
import type { Span } from '../errors/span.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { type Settings, settingsOf } from '../settings/settings.js';
import { type Branch, branchOf, canStart, type Decision, startsOf } from './decisions.js';
import { Descent, type RuleCall } from './descent.js';
import { endOf, VOCABULARY } from './lexer.js';
import type { Rules } from './rules/results.js';
import { leftoverAdvice, mismatchAdvice, noAlternativeAdvice } from './syntax-messages.js';
import { isA, namesOf, type TokenName, TOKENS } from './tokens.js';

export type RuleDefinitions = { readonly [Name in keyof Rules]: ($: Grammar) => Rules[Name] };

/** Looks beyond the next token, where that alone does not decide. It consumes nothing. */
export type Gate = () => boolean;

export type Alternative<Result> =
  (() => Result) | { readonly when: Gate; readonly parse: () => Result };

interface Rule {
  readonly body: Branch;
  readonly parse: () => unknown;
}

/**
 * The notation that the rules are written in, over Chevrotain's.
 *
 * To record its shape, `npm run grammar` runs each rule once with no input. So a rule calls the
 * same methods in the same order whatever it reads, and looks inside results only in `build`.
 */
export class Grammar extends EmbeddedActionsParser {
  sql = '';
  settings = settingsOf();
  /** Chevrotain's position of the last token consumed. */
  declare private currIdx: number;

  readonly #rules = new Map<string, Rule>();
  /** Any rule, by name. To give Chevrotain each as a rule of its own would slow the start. */
  readonly #anyRule = this.RULE('anyRule', (name?: string) => name && this.#parseRule(name));
  #closers = new Map<IToken, number>();
  #descent = new Descent();
  #postponed?: SparkError;
  #ruleStart = 0;
  #branch: Branch = [0];
  #decisionsPassed = 0;

  constructor(private readonly definitions: RuleDefinitions) {
    // Only a subclass that records the rules has anything to validate, or a use for every token.
    const isRecorder = new.target !== Grammar;
    super(isRecorder ? VOCABULARY : [TOKENS.anything], {
      maxLookahead: 1,
      skipValidations: !isRecorder,
    });
    this.defineRules?.(definitions);
    this.performSelfAnalysis();
  }

  /** Shows Chevrotain the rules' shapes. A parser has the stored decisions instead. */
  protected defineRules?(definitions: RuleDefinitions): void;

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
    const parsed = this.#descent.recall(name, this.currIdx + 1);
    if (!parsed) return this.subrule(0, this.#anyRule, { ARGS: [name] }) as Rules[Name];
    this.currIdx = parsed.end;
    return parsed.result as Rules[Name];
  }

  /** Whether the present rule is a part of that one. */
  isInside(name: keyof Rules): boolean {
    return this.#descent.isInside(name);
  }

  token(name: TokenName): IToken {
    const token = this.peek();
    if (!isA(token, name)) throw this.syntaxError(token, mismatchAdvice(token, TOKENS[name]));
    this.currIdx++;
    return token;
  }

  expect(...names: TokenName[]): void {
    for (const name of names) this.token(name);
  }

  optional<Result>(parse: () => Result, when?: Gate): Result | undefined {
    const branch = this.#nextDecision()[0];
    return this.#isOpen(branch, when) ? this.#inside(branch, parse) : undefined;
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
    const branch = this.#nextDecision()[0];
    const results: Result[] = [];
    for (let before = -Infinity; this.currIdx > before && this.#isOpen(branch, when);) {
      before = this.currIdx;
      results.push(this.#inside(branch, parse));
    }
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
    const decision = this.#nextDecision();
    for (let at = 0; at < decision.length; at++) {
      const alternative = alternatives[at];
      const isGated = typeof alternative !== 'function';
      if (this.#isOpen(decision[at], isGated ? alternative.when : undefined))
        return this.#inside(decision[at], isGated ? alternative.parse : alternative);
    }
    throw this.#noAlternative(decision);
  }

  /** Consumes one of the tokens, and tells which. */
  either<const Name extends TokenName>(...names: Name[]): Name {
    const decision = this.#nextDecision();
    for (let at = 0; at < decision.length; at++) {
      if (!this.#isOpen(decision[at])) continue;
      this.token(names[at]);
      return names[at];
    }
    throw this.#noAlternative(decision);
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
    if (when()) throw notImplemented(feature, this.spanOf(this.peek()));
  }

  /** The token that is `ahead` places after the next one. */
  peek(ahead = 0): IToken {
    return this.LA(ahead + 1);
  }

  /** Whether the token `ahead` places on is any of these. */
  sees(ahead: number, ...names: TokenName[]): boolean {
    for (const name of namesOf(this.peek(ahead))) if (names.includes(name)) return true;
    return false;
  }

  /** Whether these tokens come next, in this order. */
  at(...names: TokenName[]): boolean {
    for (let ahead = 0; ahead < names.length; ahead++)
      if (!isA(this.peek(ahead), names[ahead])) return false;
    return true;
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
    const result = this.#anyRule.call(this, name);
    if (isWhole && !this.at('end'))
      throw this.syntaxError(this.peek(), leftoverAdvice(this.peek()));
    return result;
  }

  #raisePostponed(): void {
    if (this.#postponed) throw this.#postponed;
  }

  #ruleNamed(name: string): Rule {
    let rule = this.#rules.get(name);
    if (!rule) {
      const definition = this.definitions[name as keyof Rules];
      this.#rules.set(name, (rule = { body: branchOf(name), parse: () => definition(this) }));
    }
    return rule;
  }

  #parseRule(name: string): unknown {
    const { body, parse } = this.#ruleNamed(name);
    if (!this.#descent.enter({ name, start: this.currIdx + 1 }))
      throw nestsTooDeeply(this.spanOf(this.peek()));
    const outerStart = this.#ruleStart;
    this.#ruleStart = this.peek().startOffset;
    const result = this.#inside(body, parse);
    this.#ruleStart = outerStart;
    this.#descent.leave(this.currIdx, result);
    return result;
  }

  #nextDecision(): Decision {
    return this.#branch[++this.#decisionsPassed] as Decision;
  }

  #isOpen(branch: Branch, when?: Gate): boolean {
    return canStart(branch, this.peek()) && (when === undefined || when());
  }

  #inside<Result>(branch: Branch, parse: () => Result): Result {
    const outer = this.#branch;
    const passed = this.#decisionsPassed;
    this.#branch = branch;
    this.#decisionsPassed = 0;
    const result = parse();
    this.#branch = outer;
    this.#decisionsPassed = passed;
    return result;
  }

  #noAlternative(decision: Decision): SparkError {
    const token = this.peek();
    const expected = decision.flatMap(startsOf);
    return this.syntaxError(token, noAlternativeAdvice(token, expected, this.#descent.innermost));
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
