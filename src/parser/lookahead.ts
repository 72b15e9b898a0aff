import {
  getLookaheadPaths,
  type ILookaheadStrategy,
  type IOrAlt,
  LLkLookaheadStrategy,
  type LookaheadSequence,
  tokenMatcher,
  type TokenType,
} from 'chevrotain';
import type { SqlParser } from './parser.js';

type Alternation = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type Optional = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];

/** Works out each decision of the grammar when it is first met. A statement meets few of them. */
export class LazyLookahead extends LLkLookaheadStrategy {
  /** Chevrotain's own asks every gate. This asks only those of alternatives that the token fits. */
  override buildLookaheadForAlternation({ rule, prodOccurrence: occurrence }: Alternation) {
    let paths: LookaheadSequence[] | undefined;
    const fitting = new Map<TokenType, number[]>();
    return function (this: SqlParser, alternatives: IOrAlt<unknown>[] = []): number | undefined {
      const token = this.LA(1);
      let positions = fitting.get(token.tokenType);
      if (!positions) {
        paths ??= getLookaheadPaths({ rule, occurrence, prodType: 'Alternation', maxLookahead: 1 });
        const fits = (path: TokenType[]) => path.length === 0 || tokenMatcher(token, path[0]);
        positions = paths.flatMap((starts, position) => (starts.some(fits) ? position : []));
        fitting.set(token.tokenType, positions);
      }
      for (const position of positions)
        if (alternatives[position].GATE?.() ?? true) return position;
      return undefined;
    };
  }

  override buildLookaheadForOptional(options: Optional): () => boolean {
    // A list needs its first item, whose own rule says best what is missing.
    if (options.prodType === 'RepetitionMandatoryWithSeparator') return () => true;
    const build = () => super.buildLookaheadForOptional(options);
    let decide: (() => boolean) | undefined;
    return function (this: SqlParser) {
      return (decide ??= build()).call(this);
    };
  }
}
