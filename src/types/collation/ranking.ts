import { checkGrowth } from '../../platform/heap.js';

interface Entry {
  readonly text: string;
  /** The texts that came later, and fall between this one and its next sibling. */
  inner?: Level;
}

/** Siblings at the positions 0, 1, 2… and -1, -2…, so that adding at either end moves none. */
interface Level {
  readonly rising: Entry[];
  readonly falling: Entry[];
  greatest: string;
}

const POSITION_BIAS = 2 ** 29;

/**
 * Gives texts keys in the order of a comparator, without knowing the texts to come. A key is a path
 * in a tree, like a section's number: 3.1 goes between 3 and 4, and no key ever changes. Sorted
 * input makes one level, and shuffled input logarithmically many.
 */
export class Ranking {
  readonly #root: Entry = { text: '' };
  #size = 0;

  constructor(private readonly compare: (a: string, b: string) => number) {}

  keyOf(text: string): string {
    let key = '';
    for (let parent = this.#root; ;) {
      const level = (parent.inner ??= { rising: [], falling: [], greatest: text });
      const { rising, falling } = level;
      if (rising.length === 0 || this.compare(text, level.greatest) > 0) {
        level.greatest = text;
        return key + digitsOf(this.#add(rising, text) - 1);
      }
      const position = this.#lastAtMost(level, text);
      if (position < -falling.length) return key + digitsOf(-this.#add(falling, text));
      key += digitsOf(position);
      parent = entryAt(level, position);
      if (this.compare(parent.text, text) === 0) return key;
    }
  }

  #add(entries: Entry[], text: string): number {
    checkGrowth(++this.#size, 'table');
    return entries.push({ text });
  }

  #lastAtMost(level: Level, text: string): number {
    let [low, high] = [-level.falling.length - 1, level.rising.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.compare(entryAt(level, middle).text, text) <= 0) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function entryAt({ rising, falling }: Level, position: number): Entry {
  return position < 0 ? falling[-position - 1] : rising[position];
}

/** Always six characters. */
function digitsOf(position: number): string {
  return (position + POSITION_BIAS).toString(32);
}
