/** Columns whose values the table counts out. */
import { type Field, type StructType, structType } from '../../types/data-type.js';
import { SparkError } from '../../errors/spark-error.js';
import { definitionOf, type StoredDefinition, storeDefinition } from './definition.js';

export interface Identity {
  readonly next: number;
  readonly step: number;
  readonly allowsExplicit: boolean;
}

const HIGH_WATER_MARK = 'delta.identity.highWaterMark';

export function identityOf({ metadata = {} }: Field): Identity | undefined {
  const { 'delta.identity.start': start, 'delta.identity.step': step } = metadata;
  if (typeof start !== 'number' || typeof step !== 'number') return undefined;
  const mark = metadata[HIGH_WATER_MARK];
  return {
    next: exact(typeof mark === 'number' ? mark + step : start),
    step,
    allowsExplicit: metadata['delta.identity.allowExplicitInsert'] === true,
  };
}

/** Records the last value that was generated for each column. */
export function withHighWaterMarks(
  stored: StoredDefinition,
  marks: ReadonlyMap<string, bigint>,
): StoredDefinition {
  if (marks.size === 0) return stored;
  const definition = definitionOf(stored);
  const schema: StructType = structType(
    definition.schema.fields.map((field) => {
      const mark = marks.get(field.name);
      if (mark === undefined) return field;
      return { ...field, metadata: { ...field.metadata, [HIGH_WATER_MARK]: exact(Number(mark)) } };
    }),
  );
  return storeDefinition({ ...definition, schema }, stored);
}

/** The schema is JSON, whose larger numbers would come back rounded. */
function exact(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new SparkError(
    'NOT_IMPLEMENTED',
    'Kindling does not support identity values beyond 2^53 yet.',
  );
}
