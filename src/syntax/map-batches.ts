import type { StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';
import type { Syntax, Term } from './expression.js';
import type { Relation } from './relation.js';

/** A JavaScript function from all the input's batches, or from each group's, to other batches. */
export interface MapBatchesRelation extends Syntax {
  readonly kind: 'mapBatches';
  readonly name: string;
  readonly input: Relation;
  readonly groupBy: readonly Term[];
  readonly schema: StructType;
  /** Gives the function, once the columns of the input and of the key are known. */
  readonly bind: (input: StructType, key: StructType) => BatchMapper;
}

export type BatchMapper = (
  batches: AsyncIterable<Batch>,
  key: readonly Value[],
  signal?: AbortSignal,
) => AsyncIterable<Batch>;
