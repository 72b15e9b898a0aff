/** A user's JavaScript function, as the catalog, syntax trees and plans hold it. */
import type { Settings } from '../settings/settings.js';
import type { DataType, StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';
import type { Vector } from '../vector/vector.js';
import type { SortTerm, Term } from './expression.js';

/** Two calls are of the same function when they hold the same object. */
export type UserFunction = UserScalar | UserAggregate | UserTable;

interface UserDefinition {
  readonly name: string;
  readonly returnType: DataType;
  readonly deterministic: boolean;
}

export interface UserScalar extends UserDefinition {
  readonly kind: 'scalar';
  /** An aggregate that needs a whole group at once. Its one argument is an array of the rows. */
  readonly takesGroups?: boolean;
  /** Whether its last arguments may be given by name. */
  readonly takesNames?: boolean;
  bind(argumentTypes: readonly DataType[], settings: Settings, names?: readonly string[]): UserBody;
}

/** Takes and returns the engine's values, NULLs included. */
export interface UserBody {
  readonly body: (...values: Value[]) => Value;
  /** The same function over many rows at once. Each vector holds exactly `rowCount` rows. */
  readonly onVectors?: (vectors: readonly Vector[], rowCount: number) => Vector;
  /** For a function that can only be awaited: from the arguments of all rows to a column of results. */
  readonly onStream?: (batches: AsyncIterable<Batch>, signal?: AbortSignal) => AsyncIterable<Batch>;
  /** Whether `onStream` wants a column before the arguments, which is true in the rows to compute. */
  readonly takesGuard?: boolean;
}

/** A function that stands in FROM. Its columns may depend on its arguments. */
export interface UserTable extends Omit<UserDefinition, 'returnType'> {
  readonly kind: 'table';
  shapeOf(given: readonly TableArgument[]): TableShape;
}

export interface TableArgument {
  readonly name: string | undefined;
  readonly type: DataType;
  readonly isTable: boolean;
  /** That of a constant. */
  readonly value: Value | undefined;
}

export interface TablePartitioning {
  readonly partitionBy: readonly Term[];
  readonly orderBy: readonly SortTerm[];
}

export interface TableShape extends TablePartitioning {
  readonly schema: StructType;
  /** What it wants of its table's rows, if not all columns. */
  readonly select: readonly Term[];
  /** The body takes the arguments and then the partition's keys, and gives an array of rows. */
  readonly bind: (argumentTypes: readonly DataType[]) => UserBody;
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
