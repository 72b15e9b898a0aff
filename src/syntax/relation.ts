import type { StructType } from '../types/data-type.js';
import type { Options, Snapshot } from './snapshot.js';
import type { PlacedRelation, RemoteRelation } from './cluster.js';
import type {
  AliasTerm,
  CallTerm,
  QualifiedName,
  SortTerm,
  Syntax,
  Term,
  WindowSpecification,
} from './expression.js';
import type { BoundRelation, DataFrameRelation, FrameRelation } from './frame.js';
import type { TablePartitioning } from './user-function.js';

/** A query as the parser and the DataFrame API build it, before names and types are known. */
export type Relation =
  | NamedRelation
  | ReadRelation
  | LocalRelation
  | OneRowRelation
  | ValuesRelation
  | FunctionRelation
  | AliasRelation
  | FilterRelation
  | SelectRelation
  | PipeRelation
  | DistinctRelation
  | JoinRelation
  | LateralViewRelation
  | PivotRelation
  | UnpivotRelation
  | SetOperationRelation
  | SortRelation
  | LimitRelation
  | SampleRelation
  | FrameRelation
  | DataFrameRelation
  | BoundRelation
  | PlacedRelation
  | RemoteRelation
  | WithRelation
  | WindowClauseRelation;

/** A table, a view or a CTE. */
export interface NamedRelation extends Syntax {
  readonly kind: 'named';
  readonly name: QualifiedName;
  readonly asOf?: AsOf;
  /** Asks for a Delta table's commits, in the place of its rows. */
  readonly isHistory?: boolean;
  /** Those of `t WITH (…)` and `spark.read.option(…).table(…)`. A view ignores them. */
  readonly options?: Options;
}

/** An earlier state of a table. */
export type AsOf = { readonly version: string } | { readonly timestamp: Term };

/** Files, as `spark.read` names them. */
export interface ReadRelation extends Syntax {
  readonly kind: 'read';
  readonly format: string;
  readonly paths: readonly string[];
  /** Files that the program handed over, to be read beside those at `paths`. */
  readonly contents?: readonly Blob[];
  readonly options: Options;
  readonly schema?: StructType;
}

/** Rows that the program supplied. */
export interface LocalRelation extends Syntax {
  readonly kind: 'local';
  readonly table: Snapshot;
}

/** What a SELECT with no FROM reads. */
export interface OneRowRelation extends Syntax {
  readonly kind: 'oneRow';
}

export interface ValuesRelation extends Syntax {
  readonly kind: 'values';
  readonly rows: readonly (readonly Term[])[];
}

/** A table-valued function: `range(10)`, `explode(…)`. */
export interface FunctionRelation extends Syntax {
  readonly kind: 'function';
  readonly call: CallTerm;
  /** The argument `TABLE(…)`. In the call, `struct(*)` stands for each of its rows. */
  readonly table?: Relation;
  /** Its `PARTITION BY … ORDER BY …`, which only a user's function takes. */
  readonly partitioning?: TablePartitioning;
}

/** `input AS name(columns)`. A subquery in FROM always has one, with no name if none was written. */
export interface AliasRelation extends Syntax {
  readonly kind: 'alias';
  readonly input: Relation;
  readonly name?: string;
  readonly columnNames?: readonly string[];
}

export interface FilterRelation extends Syntax {
  readonly kind: 'filter';
  readonly input: Relation;
  readonly condition: Term;
}

/** A select list with its GROUP BY and HAVING. WHERE is its input; DISTINCT and ORDER BY go on top. */
export interface SelectRelation extends Syntax {
  readonly kind: 'select';
  readonly input: Relation;
  readonly items: readonly Term[];
  readonly groupBy?: GroupBy;
  readonly having?: Term;
  /** Databricks' filter on the results of window functions. */
  readonly qualify?: Term;
}

/** `GROUP BY ALL` is the name `ALL`, which a column of that name wins over. */
export interface GroupBy {
  readonly elements: readonly GroupingElement[];
  /** Whether an integer literal is a position in the select list, as it is in SQL text. */
  readonly ordinals: boolean;
}

export type GroupingElement =
  /** One expression, or a parenthesised list inside ROLLUP, CUBE or GROUPING SETS. */
  | { readonly kind: 'terms'; readonly terms: readonly Term[] }
  | {
      readonly kind: 'rollup' | 'cube' | 'sets';
      readonly elements: readonly GroupingElement[];
      /** The `a, b` of `GROUP BY a, b GROUPING SETS (…)`, which fixes the keys and their order. */
      readonly keys?: readonly Term[];
    };

/** The pipe operators that no other kind of relation expresses. */
export interface PipeRelation extends Syntax {
  readonly kind: 'pipe';
  readonly input: Relation;
  readonly operation: PipeOperation;
}

export type PipeOperation =
  | { readonly kind: 'select' | 'extend'; readonly items: readonly Term[] }
  | { readonly kind: 'set'; readonly assignment: AliasTerm }
  /** The keys may have aliases, and come first in the result. */
  | { readonly kind: 'aggregate'; readonly items: readonly Term[]; readonly keys: readonly Term[] }
  /** The same rows, without the columns that a filter or a sort could otherwise reach beneath. */
  | { readonly kind: 'seal' };

export interface DistinctRelation extends Syntax {
  readonly kind: 'distinct';
  readonly input: Relation;
}

export interface JoinRelation extends Syntax {
  readonly kind: 'join';
  readonly type: 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  readonly left: Relation;
  readonly right: Relation;
  readonly criteria?:
    | { readonly kind: 'on'; readonly condition: Term }
    | { readonly kind: 'using'; readonly columns: readonly string[] }
    | { readonly kind: 'natural' };
  readonly lateral?: boolean;
}

export interface LateralViewRelation extends Syntax {
  readonly kind: 'lateralView';
  readonly input: Relation;
  readonly generator: CallTerm;
  readonly outer: boolean;
  readonly name: string;
  readonly columnNames: readonly string[];
}

export interface PivotRelation extends Syntax {
  readonly kind: 'pivot';
  readonly input: Relation;
  readonly aggregates: readonly Term[];
  /** A call of `struct` where there are several pivot columns. */
  readonly column: Term;
  /** Each may be an alias. */
  readonly values: readonly Term[];
  /** SQL gives none, and groups by every column that the pivot does not read. */
  readonly groupBy?: readonly Term[];
}

export interface UnpivotRelation extends Syntax {
  readonly kind: 'unpivot';
  readonly input: Relation;
  /** The columns that are kept. SQL gives none, and keeps all that are not unpivoted. */
  readonly ids?: readonly Term[];
  /** One output row each, with a term for each value column. None means all but the ids. */
  readonly groups?: readonly { readonly terms: readonly Term[]; readonly alias?: string }[];
  readonly nameColumn: string;
  readonly valueColumns: readonly string[];
  readonly includeNulls: boolean;
}

export interface SetOperationRelation extends Syntax {
  readonly kind: 'setOperation';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly left: Relation;
  readonly right: Relation;
}

/** ORDER BY. All rows form one partition here, so SORT BY and CLUSTER BY mean the same. */
export interface SortRelation extends Syntax {
  readonly kind: 'sort';
  readonly input: Relation;
  readonly keys: readonly SortTerm[];
  /** DISTRIBUTE BY. They must resolve, and have no effect. */
  readonly partitionBy?: readonly Term[];
  /** Whether an integer literal is a position in the select list, as it is in SQL text. */
  readonly ordinals: boolean;
}

export interface LimitRelation extends Syntax {
  readonly kind: 'limit';
  readonly input: Relation;
  readonly count?: Term;
  readonly offset?: Term;
}

/** Keeps each row with a probability. `TABLESAMPLE (n ROWS)` is a limit instead. */
export interface SampleRelation extends Syntax {
  readonly kind: 'sample';
  readonly input: Relation;
  readonly fraction: number;
  readonly seed?: number;
}

export interface WithRelation extends Syntax {
  readonly kind: 'with';
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
  readonly input: Relation;
}

export interface CommonTable extends Syntax {
  readonly name: string;
  readonly columnNames?: readonly string[];
  readonly query: Relation;
  readonly maxRecursionLevel?: number;
}

/** The WINDOW clause, around the query whose calls may use its names. */
export interface WindowClauseRelation extends Syntax {
  readonly kind: 'windowClause';
  readonly input: Relation;
  readonly windows: readonly { readonly name: string; readonly window: WindowSpecification }[];
}
