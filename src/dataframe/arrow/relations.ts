/** `mapInArrow` and `applyInArrow`. */
import type { RecordBatch, Table } from 'apache-arrow';
import { asSparkError } from '../../session/failures.js';
import type { SparkError } from '../../errors/spark-error.js';
import type { Settings } from '../../settings/settings.js';
import { type StructType as Schema, withoutLengths } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { type Column, operandOf } from '../column.js';
import type { DataFrame } from '../data-frame.js';
import { engineSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import { checkFunction, userCodeFailure } from '../udf/failure.js';
import { batchesOfRows } from '../values/local-table.js';
import { describeValue, Misfit } from '../values/misfit.js';
import { arrayExporter } from '../values/to-javascript.js';
import { isArrow, isArrowTable, loadArrow } from './library.js';

/** Arrow data, or rows as `createDataFrame` takes them. */
export type ArrowOutput = Table | RecordBatch | readonly object[];

/** Usually an `async function*`. Arrow columns fill the schema's by position. */
export type ArrowTransform = (
  batches: AsyncIterable<RecordBatch>,
) => AsyncIterable<ArrowOutput> | Iterable<ArrowOutput>;

/** Gets one group's rows, and the values of its keys. Arrow columns fill the schema's by name. */
export type GroupTransform = (rows: Table, key: unknown[]) => ArrowOutput | Promise<ArrowOutput>;

/** @internal */
export function mapInArrow(
  frame: DataFrame,
  transform: ArrowTransform,
  schema: StructType | string,
): DataFrame {
  checkFunction('The first argument of mapInArrow', transform);
  const name = transform.name || 'mapInArrow';
  const output = outputSchemaOf(schema, frame);
  return frame.derive((input, settings) => ({
    kind: 'mapBatches',
    name,
    input,
    groupBy: [],
    schema: output,
    bind: (inputSchema) =>
      async function* (batches) {
        const { exportTable } = await loadArrow();
        // A failure of the input passes through the function, which can neither own nor hide it.
        let inputFailure: SparkError | undefined;
        async function* records(): AsyncGenerator<RecordBatch> {
          try {
            for await (const batch of batches) {
              if (batch.rowCount > 0) yield* exportTable(inputSchema, [batch], settings).batches;
            }
          } catch (error) {
            throw (inputFailure = asSparkError(error));
          }
        }
        try {
          for await (const given of transform(records())) {
            yield* await importOutput(given, output, settings);
          }
        } catch (error) {
          throw inputFailure ?? userCodeFailure(name, error);
        }
        if (inputFailure) throw inputFailure;
      },
  }));
}

/** @internal */
export function applyInArrow(
  frame: DataFrame,
  keys: readonly Column[],
  transform: GroupTransform,
  schema: StructType | string,
): DataFrame {
  checkFunction('The first argument of applyInArrow', transform);
  const name = transform.name || 'applyInArrow';
  const output = outputSchemaOf(schema, frame);
  return frame.derive((input, settings) => ({
    kind: 'mapBatches',
    name,
    input,
    groupBy: keys.map((key) => operandOf(key, settings)),
    schema: output,
    bind(inputSchema, keySchema) {
      const exportKey = arrayExporter(keySchema.fields, settings);
      return async function* (batches, key) {
        const { exportTable } = await loadArrow();
        const group: Batch[] = [];
        for await (const batch of batches) if (batch.rowCount > 0) group.push(batch);
        if (group.length === 0) return;
        const rows = exportTable(inputSchema, group, settings);
        try {
          const given = await transform(rows, exportKey(key));
          yield* await importOutput(inOrderOf(output, given), output, settings);
        } catch (error) {
          throw userCodeFailure(name, error);
        }
      };
    },
  }));
}

function outputSchemaOf(schema: StructType | string, { session }: DataFrame): Schema {
  return withoutLengths(engineSchemaOf(schema, session.settings)) as Schema;
}

function isArrowData(given: unknown): given is Table | RecordBatch {
  return isArrowTable(given) || isArrow(given, 'RecordBatch');
}

function inOrderOf({ fields }: Schema, given: ArrowOutput): ArrowOutput {
  if (!isArrowData(given)) return given;
  if (given.numCols === 0) return [];
  const names = given.schema.fields.map(({ name }) => name);
  const positions = fields.map(({ name }) => names.indexOf(name));
  if (names.length === fields.length && !positions.includes(-1)) return given.selectAt(positions);
  const expected = fields.map(({ name }) => name).join(', ');
  throw new Misfit(`its columns are (${names.join(', ')}), where the schema has (${expected}).`);
}

async function importOutput(given: unknown, schema: Schema, settings: Settings): Promise<Batch[]> {
  if (Array.isArray(given)) return batchesOfRows(given, schema, settings);
  if (isArrowData(given)) return (await loadArrow()).importTable(given, schema, settings);
  throw new Misfit(
    `it must be an Arrow table, a record batch or an array of rows, not ${describeValue(given)}.`,
  );
}
