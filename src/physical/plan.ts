import type {
  AggregateCall,
  Column,
  Expression,
  GeneratorCall,
  WindowCall,
} from '../logical/expression.js';
import type { MapBatches } from '../logical/logical.js';
import type { ScanFilter } from '../logical/scan-filter.js';
import type { ScanHints } from '../logical/scan-hints.js';
import type { Write } from '../logical/write.js';
import type { Settings } from '../settings/settings.js';
import type { Ordering } from '../syntax/expression.js';
import type { Snapshot } from '../syntax/snapshot.js';
import type { DataType } from '../types/data-type.js';
import type { Exact } from '../types/exact.js';
import type { Value } from '../types/value.js';

/**
 * How a query runs, as plain data with no state, so that any thread can run it any number of
 * times. Batches flow from a source through operators; a stage gathers those of some pipelines
 * into a sink, and runs when a pipeline first needs its result.
 */
export interface PhysicalPlan extends Stream {
  readonly settings: Settings;
  /** About how many rows its scans will read. */
  readonly expectedRowsRead: number;
  /** Where its rows go, if not to the caller. */
  readonly sink?: WriteSink;
}

export type WriteSink = Pick<Write, 'table' | 'change'>;

/** The rows of some pipelines, one after another. */
export interface Stream {
  readonly pipelines: readonly Pipeline[];
  readonly columns: readonly Column[];
}

export interface Pipeline {
  readonly source: Source;
  /** Pipelines that hold the same operator object share its state, as under a LIMIT of a UNION. */
  readonly operators: readonly Operator[];
}

export interface Stage {
  readonly input: Stream;
  readonly sink: Sink;
}

/** The place of a column in a batch. */
export type Position = number;

export type Source =
  | ScanSource
  | ValuesSource
  | RangeSource
  | { readonly kind: 'stage'; readonly stage: Stage }
  /** The build rows that a join gives once its probe has ended. */
  | { readonly kind: 'buildRows'; readonly join: HashJoin }
  | MappedSource
  | RecursionSource
  /** Inside a recursion's step, the rows of the round before. */
  | { readonly kind: 'lastRound'; readonly id: number };

export interface ScanSource {
  readonly kind: 'scan';
  readonly table: Snapshot;
  readonly ordinals: readonly number[];
  readonly filters: readonly ScanFilter[];
  readonly hints: ScanHints;
}

export interface ValuesSource {
  readonly kind: 'values';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Value[])[];
}

export interface RangeSource {
  readonly kind: 'range';
  readonly start: Exact;
  readonly end: Exact;
  readonly step: Exact;
}

/** What a user's function makes of a stream, which is sorted by `groupBy`. */
export interface MappedSource extends Pick<MapBatches, 'name' | 'apply'> {
  readonly kind: 'mapped';
  readonly input: Stream;
  readonly arguments: readonly Position[];
  readonly groupBy: readonly Position[];
}

export interface RecursionSource {
  readonly kind: 'recursion';
  readonly id: number;
  readonly anchor: Stream;
  readonly step: Stream;
  /** The stages that the step reads and that stand outside it: these run once, not once a round. */
  readonly outerStages: readonly Stage[];
  readonly levelLimit: number;
  readonly rowLimit: number;
}

export type Operator =
  | { readonly kind: 'filter'; readonly input: readonly Column[]; readonly condition: Expression }
  /** One output batch for each projection. All but an expand have one. */
  | {
      readonly kind: 'project';
      readonly input: readonly Column[];
      readonly projections: readonly (readonly Expression[])[];
      /** Whether the rows that come from one input row must stay together, as UNPIVOT shows them. */
      readonly interleaves?: boolean;
    }
  | GenerateOperator
  | { readonly kind: 'probe'; readonly join: HashJoin }
  | KeyFilterOperator
  | BoundFilterOperator
  | GroupLimitOperator
  | LimitOperator;

export interface GenerateOperator {
  readonly kind: 'generate';
  readonly generator: GeneratorCall;
  readonly arguments: readonly Position[];
  /** The input columns that come before the generated ones. */
  readonly kept: readonly Position[];
  readonly outer: boolean;
}

/** Drops most rows whose key is not among a join's build keys, long before they reach the join. */
export interface KeyFilterOperator {
  readonly kind: 'keyFilter';
  readonly key: Position;
  readonly build: Stage;
  readonly buildKey: Position;
}

/** Drops the rows whose key is beyond the first `count`. Its build side has those keys alone, in order. */
export interface BoundFilterOperator {
  readonly kind: 'boundFilter';
  readonly input: readonly Column[];
  readonly key: OrderKey;
  readonly count: number;
  readonly build: Stage;
}

/** Drops rows of which `count` rows of the same partition have a strictly better key. */
export interface GroupLimitOperator {
  readonly kind: 'groupLimit';
  readonly partitionBy: readonly Position[];
  readonly partitionTypes: readonly DataType[];
  readonly key: OrderKey;
  readonly count: number;
}

export interface LimitOperator {
  readonly kind: 'limit';
  readonly count: number;
  readonly offset: number;
}

export interface JoinKey {
  readonly probe: Position;
  readonly build: Position;
  /** Whether NULL matches NULL, as with `<=>`. */
  readonly nullSafe: boolean;
}

/** An inequality between two integer columns, which a join's residual condition checks too. */
export interface JoinRange {
  readonly probe: Position;
  readonly build: Position;
  readonly buildIsAbove: boolean;
}

/**
 * What a join gives of one side's rows, apart from pairs: nothing, those with no match, those
 * with one, or all of them with a column that tells.
 */
export type SideRows = 'none' | 'unmatched' | 'matched' | 'marked';

/** Every join type, with either side built. With no keys it is a nested loop. */
export interface HashJoin {
  readonly build: Stage;
  readonly probeColumns: readonly Column[];
  readonly keys: readonly JoinKey[];
  /** Only where there are no keys. */
  readonly ranges: readonly JoinRange[];
  /** What else a pair must meet. */
  readonly residual: Expression;
  /** The equalities of IN. Where no row meets them all but one might, the mark is NULL. */
  readonly markKeys: readonly JoinKey[];
  /** Whether it gives the pairs that match; the unmatched rows are then padded with NULLs. */
  readonly pairs: boolean;
  readonly probeRows: SideRows;
  readonly buildRows: SideRows;
  /** Whether a second match for a probe row is an error. */
  readonly single: boolean;
  /** The output: these probe columns, these build columns, then the mark if there is one. */
  readonly probeOutput: readonly Position[];
  readonly buildOutput: readonly Position[];
}

export type Sink = { readonly kind: 'collect' } | AggregateSink | SortSink | WindowSink;

export interface AggregateSink {
  readonly kind: 'aggregate';
  readonly keys: readonly Position[];
  readonly aggregates: readonly AggregateCall[];
}

export interface OrderKey extends Ordering {
  readonly position: Position;
}

export interface SortSink {
  readonly kind: 'sort';
  readonly keys: readonly OrderKey[];
  /** How many of the first rows are wanted. */
  readonly limit: number;
}

export interface WindowSink {
  readonly kind: 'window';
  readonly partitionBy: readonly Position[];
  readonly orderBy: readonly OrderKey[];
  readonly functions: readonly WindowColumn[];
  /** The input columns that come before the functions' results. */
  readonly kept: readonly Position[];
}

export interface WindowColumn {
  readonly call: AggregateCall | WindowCall;
  readonly arguments: readonly Position[];
  readonly filter?: Position;
  readonly start: WindowBound;
  readonly end: WindowBound;
}

export type WindowBound =
  | { readonly kind: 'unbounded' | 'peers' }
  | { readonly kind: 'rows'; readonly offset: number }
  | { readonly kind: 'value'; readonly edge: Position };
