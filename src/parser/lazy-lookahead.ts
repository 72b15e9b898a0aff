import {
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  LLkLookaheadStrategy,
} from 'chevrotain';

type Strategy = ILookaheadStrategy;

/** Works out each decision of the grammar when it is first met. A query meets few of them. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: Parameters<Strategy['buildLookaheadForAlternation']>[0],
  ): ReturnType<Strategy['buildLookaheadForAlternation']> {
    const build = () => super.buildLookaheadForAlternation(options);
    let decide: ReturnType<typeof build> | undefined;
    return function (this: BaseParser, alternatives?: IOrAlt<unknown>[]) {
      return (decide ??= build()).call(this, alternatives);
    };
  }

  override buildLookaheadForOptional(
    options: Parameters<Strategy['buildLookaheadForOptional']>[0],
  ): () => boolean {
    const build = () => super.buildLookaheadForOptional(options);
    let decide: (() => boolean) | undefined;
    return function (this: BaseParser) {
      return (decide ??= build()).call(this);
    };
  }
}
