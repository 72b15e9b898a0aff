/** The paths of `get_json_object`, followed in one pass over the text. */
import { compactJson, rewriteJson } from './rewrite.js';
import type { JsonCursor } from './syntax.js';

/** `[*]`: every element of an array. */
const EVERY = Symbol('every');

/** A field's name, an index, or every element. */
export type PathStep = string | number | typeof EVERY;

const STEP = /\[\s*(\d+)\]|(\[\*\])|\.\s*([^.[\s][^.[]*)|\s*\['\s*([^'\s][^']*)'\]/gy;

/** Gives `undefined` for a path that can match nothing, which for Spark includes `$.*`. */
export function parsePath(path: string): PathStep[] | undefined {
  if (!path.startsWith('$')) return undefined;
  const matches = [...path.slice(1).matchAll(STEP)];
  const length = matches.reduce((total, [text]) => total + text.length, 1);
  const isWildName = matches.some(([text]) => text.startsWith('.*') || text === "['*']");
  if (isWildName || path.slice(length).trim() !== '') return undefined;
  return matches.map(([, index, every, dotted, quoted]) => {
    if (index) return Number(index);
    return every ? EVERY : dotted || quoted;
  });
}

/**
 * How a match is written. A string that is the whole result is `bare`; under a wildcard it is
 * `quoted`; under two wildcards in a row, arrays are also made `flat`.
 */
type Style = 'bare' | 'quoted' | 'flat';

/** The text of what the path matches in the cursor's next value. */
export function selectPath(cursor: JsonCursor, steps: readonly PathStep[]): string | null {
  const texts: string[] = [];
  return new Selection(cursor, steps).select(0, 'bare', texts) ? joined(texts) : null;
}

function joined(texts: readonly string[]): string {
  return texts.length === 1 ? texts[0] : texts.join();
}

class Selection {
  /** Whether an outermost wildcard is gathering matches. Spark then leaves emoji unescaped. */
  private isSpread = false;

  constructor(
    private readonly cursor: JsonCursor,
    private readonly steps: readonly PathStep[],
  ) {}

  /** Consumes one value, adds the texts that the steps from `depth` give, and says if any matched. */
  select(depth: number, style: Style, texts: string[]): boolean {
    const { cursor } = this;
    const step = depth < this.steps.length ? this.steps[depth] : undefined;
    const opener = cursor.peek();
    if (step === undefined) {
      if (style === 'flat' && opener === '[') return this.each(depth, style, texts) > 0;
      const json = cursor.value();
      if (style === 'bare' && json.kind === 'string') texts.push(json.value);
      else texts.push(this.isSpread ? compactJson(json) : rewriteJson(json));
      return true;
    }
    if (opener !== (typeof step === 'string' ? '{' : '[')) {
      cursor.skip();
      return false;
    }
    if (step === EVERY) return this.every(depth, style, texts);
    const turnsQuoted = typeof step === 'number' && this.steps[depth + 1] === EVERY;
    let hasMatched = false;
    for (let index = 0, more = cursor.enter(); more; index++, more = cursor.advance()) {
      // A field whose value is null counts as absent.
      const isWanted =
        typeof step === 'string' ? cursor.isKey(step) && cursor.peek() !== 'n' : index === step;
      if (isWanted && !hasMatched)
        hasMatched = this.select(depth + 1, turnsQuoted ? 'quoted' : style, texts);
      else cursor.skip();
    }
    return hasMatched;
  }

  private every(depth: number, style: Style, texts: string[]): boolean {
    const inner: string[] = [];
    const isDouble = this.steps[depth + 1] === EVERY;
    if (isDouble || style === 'quoted') {
      const count = isDouble
        ? this.each(depth + 2, 'flat', inner)
        : this.each(depth + 1, style, inner);
      texts.push(`[${inner.join()}]`);
      return count > 0;
    }
    // Here a single match stands for itself, with no array around it.
    this.isSpread = true;
    const count = this.each(depth + 1, style === 'bare' ? 'quoted' : style, inner);
    if (count > 0) texts.push(count === 1 ? inner.join() : `[${inner.join()}]`);
    return count > 0;
  }

  /** Selects in each element of the next array, and counts those that matched. */
  private each(depth: number, style: Style, texts: string[]): number {
    let count = 0;
    for (let more = this.cursor.enter(); more; more = this.cursor.advance()) {
      if (this.select(depth, style, texts)) count++;
    }
    return count;
  }
}
