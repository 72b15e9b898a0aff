import type { DataFrameRelation } from '../../syntax/frame.js';
import type { JoinRelation, Relation } from '../../syntax/relation.js';
import type { Namespace } from '../namespace.js';

/** One place at which a query reads a DataFrame, with the columns that it has there. */
export interface FrameUse {
  readonly relation: Relation;
  readonly names: Namespace;
}

/** The uses of DataFrames in one query. A self-join uses one twice. */
export class FrameUses {
  readonly #byFrame = new Map<number, FrameUse[]>();
  #sides: readonly FrameUse[] = [];

  /** `pinned` are the DataFrames that the query names a column of. */
  constructor(readonly pinned: ReadonlySet<number | undefined>) {}

  record(relation: DataFrameRelation, names: Namespace): void {
    const { id } = relation;
    if (this.pinned.has(id)) this.#byFrame.set(id, [...this.of(id), { relation, names }]);
  }

  recordJoin(join: JoinRelation, left: Namespace, right: Namespace): void {
    this.#sides = [
      { relation: join.left, names: left },
      { relation: join.right, names: right },
    ];
  }

  /** From left to right. */
  of(frameId: number): readonly FrameUse[] {
    return this.#byFrame.get(frameId) ?? [];
  }

  /** Whether the use is a whole side of the latest join, and not just a part of one. */
  isSide({ relation, names }: FrameUse): boolean {
    return this.#sides.some((side) => side.relation === relation && side.names === names);
  }
}
