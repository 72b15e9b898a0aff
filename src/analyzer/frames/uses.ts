import type { DataFrameRelation } from '../../syntax/frame.js';
import type { JoinRelation, Relation } from '../../syntax/relation.js';
import type { Namespace } from '../namespace.js';

/** One place at which a query reads a DataFrame, with the columns that it has there. */
export interface FrameUse {
  readonly relation: Relation;
  readonly names: Namespace;
}

const NONE: readonly FrameUse[] = [];

/** The uses of a DataFrame in some part of a query, from left to right. */
export type UsesOf = (frameId: number) => readonly FrameUse[];

/** The uses of DataFrames in one query. A self-join uses one twice. */
export class FrameUses {
  readonly #parts: UsesOf[] = [];
  #sides: readonly FrameUse[] = [];

  record(relation: DataFrameRelation, names: Namespace): void {
    const uses = [{ relation, names }];
    this.include((frameId) => (frameId === relation.id ? uses : NONE));
  }

  include(part: UsesOf): void {
    this.#parts.push(part);
  }

  /** Gives the result of `resolve`, and the uses that it met, which no longer count here. */
  setAside<Result>(resolve: () => Result): [Result, UsesOf] {
    const start = this.#parts.length;
    const result = resolve();
    const parts = this.#parts.splice(start);
    return [result, (frameId) => parts.flatMap((part) => part(frameId))];
  }

  recordJoin(join: JoinRelation, left: Namespace, right: Namespace): void {
    this.#sides = [
      { relation: join.left, names: left },
      { relation: join.right, names: right },
    ];
  }

  /** From left to right. */
  of(frameId: number): readonly FrameUse[] {
    return this.#parts.flatMap((part) => part(frameId));
  }

  /** Whether the use is a whole side of the latest join, and not just a part of one. */
  isSide({ relation, names }: FrameUse): boolean {
    return this.#sides.some((side) => side.relation === relation && side.names === names);
  }
}
