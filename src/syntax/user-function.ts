/** A user's JavaScript function, as the catalog, syntax trees and plans hold it. */
import type { Settings } from '../settings/settings.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Vector } from '../vector/vector.js';

/** Two calls are of the same function when they hold the same object. */
export type UserFunction = UserScalar | UserAggregate;

interface UserDefinition {
  readonly name: string;
  readonly returnType: DataType;
  readonly deterministic: boolean;
}

export interface UserScalar extends UserDefinition {
  readonly kind: 'scalar';
  bind(argumentTypes: readonly DataType[], settings: Settings): UserBody;
}

/** Takes and returns the engine's values, NULLs included. */
export interface UserBody {
  readonly body: (...values: Value[]) => Value;
  /** The same function over many rows at once. Each vector holds exactly `rowCount` rows. */
  readonly onVectors?: (vectors: readonly Vector[], rowCount: number) => Vector;
}

export interface UserAggregate extends UserDefinition {
  readonly kind: 'aggregate';
  bind(argumentTypes: readonly DataType[], settings: Settings): UserFold;
}

/** One group's computation, which changes a cell in place. It sees NULLs. */
export interface UserFold {
  empty(): UserState;
  add(cell: UserState, ...values: Value[]): void;
  /** Takes in `later`, the state of rows that come after those of `cell`, and leaves it unchanged. */
  merge(cell: UserState, later: Readonly<UserState>): void;
  result(cell: Readonly<UserState>): Value;
}

export interface UserState {
  state: unknown;
}
