import type { IToken, ParserMethod } from 'chevrotain';
import {
  type Alternative,
  type Gate,
  Grammar,
  type RuleDefinitions,
} from '../../src/parser/grammar.js';
import type { Rules } from '../../src/parser/rules/results.js';
import { type TokenName, TOKENS } from '../../src/parser/tokens.js';

/**
 * Runs each rule once with no input, so that Chevrotain records its shape, checks it and can tell
 * its lookahead. Chevrotain wants the calls in a rule to be numbered; this class numbers them.
 */
export class Recorder extends Grammar {
  // These have no first values, since the recording is over before this class's fields are set.
  declare private methods: Map<string, ParserMethod<[], unknown>>;
  declare private calls: number;

  protected override defineRules(definitions: RuleDefinitions): void {
    this.methods = new Map();
    for (const [name, definition] of Object.entries(definitions)) {
      const record = () => {
        this.calls = 0;
        definition(this);
      };
      this.methods.set(name, this.RULE(name, record));
    }
  }

  override rule<Name extends keyof Rules>(name: Name): Rules[Name] {
    return this.subrule(this.calls++, this.methods.get(name) as ParserMethod<[], Rules[Name]>);
  }

  override token(name: TokenName): IToken {
    return this.consume(this.calls++, TOKENS[name]);
  }

  override optional<Result>(parse: () => Result, when?: Gate): Result | undefined {
    return this.option(this.calls++, { GATE: when, DEF: parse });
  }

  override repeated<Result>(parse: () => Result, when?: Gate): Result[] {
    const results: Result[] = [];
    this.many(this.calls++, { GATE: when, DEF: () => results.push(parse()) });
    return results;
  }

  override oneOf<Result>(...alternatives: Alternative<Result>[]): Result {
    const branches = alternatives.map((each) =>
      typeof each === 'function' ? { ALT: each } : { GATE: each.when, ALT: each.parse },
    );
    return this.or(this.calls++, branches) as Result;
  }

  override either<const Name extends TokenName>(...names: Name[]): Name {
    return this.oneOf(...names.map((name) => () => (this.token(name), name)));
  }

  override unsupported(): void {
    // Such syntax is no part of the grammar.
  }
}
