import { frameIdsOf } from '../../plan/syntax/frame.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { Namespace } from '../namespace.js';

/** The columns of each use of a DataFrame in one query. A self-join uses one twice. */
export class FrameUses {
  readonly #byFrame = new Map<number, Namespace[]>();
  #sides: readonly Namespace[] = [];

  record(relation: Relation, names: Namespace): void {
    for (const id of frameIdsOf(relation)) this.#byFrame.set(id, [...this.of(id), names]);
  }

  recordJoin(left: Namespace, right: Namespace): void {
    this.#sides = [left, right];
  }

  /** From left to right. */
  of(frameId: number): readonly Namespace[] {
    return this.#byFrame.get(frameId) ?? [];
  }

  /** Whether the use is a whole side of the latest join, and not just a part of one. */
  isSide(use: Namespace): boolean {
    return this.#sides.includes(use);
  }
}
