/** Tests keys against a bitmap in WebAssembly, for the batches that repay being copied there. */
import { compiledOr, compileModule } from '../../../platform/web-assembly.js';
import { MORSEL_SIZE } from '../../../vector/batch.js';
import type { NumberArray } from '../../../vector/vector.js';
import type { KeyBitmap } from './key-bitmap.js';
import { SELECT_MEMBERS_CODE } from './select-members-code.js';

const FEWEST_ROWS = 1024;
/** All of a vector is copied, so at least one of this many rows must be selected. */
const SPARSEST_SELECTION = 6;

// The memory, in words: the keys, the rows kept, and the bitmaps that were used last.
const KEPT = MORSEL_SIZE + 1024;
const BITMAPS = 2 * KEPT;
const LARGEST_BITMAP = 2 ** 18;
const ALL_WORDS = BITMAPS + 8 * LARGEST_BITMAP;

type Select = (
  count: number,
  kept: number,
  bits: number,
  byteMask: number,
  minimum: number,
  range: number,
) => number;

class BitmapProbe {
  readonly #machine = compileModule<Record<'ofAll' | 'ofSome', Select>>(SELECT_MEMBERS_CODE)(
    4 * ALL_WORDS,
  );
  readonly #words = new Int32Array(this.#machine.memory);
  #places = new WeakMap<Int32Array, number>();
  #free = BITMAPS;

  select(
    { bits, minimum, range }: KeyBitmap,
    values: Int32Array,
    selection: Int32Array | undefined,
    kept: Int32Array,
  ): number {
    const words = this.#words;
    const { ofAll, ofSome } = this.#machine.functions;
    words.set(values);
    if (selection) words.set(selection, KEPT);
    const select = selection ? ofSome : ofAll;
    const address = 4 * this.#placeOf(bits);
    const count = select(kept.length, 4 * KEPT, address, 4 * (bits.length - 1), minimum, range | 0);
    kept.set(words.subarray(KEPT, KEPT + count));
    return count;
  }

  #placeOf(bits: Int32Array): number {
    const known = this.#places.get(bits);
    if (known !== undefined) return known;
    if (this.#free + bits.length > ALL_WORDS) {
      this.#places = new WeakMap();
      this.#free = BITMAPS;
    }
    const place = this.#free;
    this.#free += bits.length;
    this.#words.set(bits, place);
    this.#places.set(bits, place);
    return place;
  }
}

/** `null` where WebAssembly is forbidden. */
let probe: BitmapProbe | null | undefined;

/** Like `selectMembers`, with `kept` as long as the batch. Gives nothing where that one is better. */
export function selectMembersFast(
  bitmap: KeyBitmap,
  values: NumberArray,
  selection: Int32Array | undefined,
  kept: Int32Array,
): number | undefined {
  const suits =
    values instanceof Int32Array &&
    values.length <= Math.min(MORSEL_SIZE, SPARSEST_SELECTION * kept.length) &&
    kept.length >= FEWEST_ROWS &&
    bitmap.bits.length <= LARGEST_BITMAP;
  if (!suits) return undefined;
  if (probe === undefined) probe = compiledOr<BitmapProbe | null>(() => new BitmapProbe(), null);
  return probe?.select(bitmap, values, selection, kept);
}
