/** Python functions from many rows to many: `mapInPandas`, `applyInPandas`, `cogroup` and their like. */
import type { Column } from '../../../dataframe/column.js';
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { callColumn } from '../../../dataframe/functions/call.js';
import { lit } from '../../../dataframe/functions/columns.js';
import { notImplemented } from '../../../errors/spark-error.js';
import { typeToJson } from '../../../parser/type-json.js';
import type { Term } from '../../../syntax/expression.js';
import { innerTypes, type StructType, withoutLengths } from '../../../types/data-type.js';
import { batchOf } from '../../../vector/build.js';
import type { CommonInlineUserDefinedFunction as FunctionMessage } from '../../protocol/generated/spark/connect/expressions_pb.js';
import type {
  CoGroupMap,
  GroupMap,
  MapPartitions,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import type { ExpressionMessage } from '../../protocol/messages.js';
import { invalidPlan } from '../failures.js';
import { toArrowStream } from '../rows.js';
import { operandIn } from '../translate/expressions.js';
import type { Translation } from '../translate/translation.js';
import { schemaIn } from '../translate/types.js';
import { pythonCodeOf } from './scalar.js';
import { PythonTask } from './task.js';

export function mapPartitions({ func }: MapPartitions, input: DataFrame, translation: Translation) {
  return mapped(input, func, undefined, translation);
}

export function groupMap(message: GroupMap, input: DataFrame, translation: Translation): DataFrame {
  if (message.transformWithStateInfo) throw notImplemented('streaming');
  const keys = message.groupingExpressions.map((key) => operandIn(key, translation));
  return mapped(input, message.func, keys, translation);
}

/** Groups the union of both sides, each of whose rows is a struct in the column of its side. */
export async function coGroupMap(
  message: CoGroupMap,
  translation: Translation,
): Promise<DataFrame> {
  const { inputGroupingExpressions: leftKeys, otherGroupingExpressions: rightKeys } = message;
  if (leftKeys.length !== rightKeys.length) {
    throw invalidPlan('Both sides of a cogroup need the same number of keys.');
  }
  const keysOf = (keys: readonly ExpressionMessage[]) =>
    translation.columns(keys).map((key, at) => key.alias(`key${at}`));
  const [row, none] = [callColumn('struct', ['*']), lit(null)];
  const sides = (left: Column, right: Column) => [left.alias('left'), right.alias('right')];
  const left = (await translation.frame(message.input)).select(sides(row, none), keysOf(leftKeys));
  const right = (await translation.frame(message.other)).select(
    sides(none, row),
    keysOf(rightKeys),
  );
  const keys = leftKeys.map((_, at): Term => ({ kind: 'name', parts: [`key${at}`] }));
  return mapped(left.union(right), message.func, keys, translation);
}

function mapped(
  frame: DataFrame,
  message: FunctionMessage | undefined,
  keys: readonly Term[] | undefined,
  { session, settings }: Translation,
): DataFrame {
  const code = pythonCodeOf(message, session);
  const output = withoutLengths(schemaIn(code.outputType, settings)) as StructType;
  return frame.derive((tree) => ({
    kind: 'mapBatches',
    name: message?.functionName ?? '',
    input: tree,
    groupBy: keys ?? [],
    schema: output,
    bind(input, keySchema) {
      const details = { key: typeToJson(keySchema) };
      const task = new PythonTask(code, { input, output, details }, session);
      if (!keys) return (batches, _, signal) => task.run(batches, signal);
      return async function* (batches, key, signal) {
        const keyRow = batchOf(innerTypes(keySchema), [key]);
        const keyStream = toArrowStream(keySchema, [keyRow], settings.timeZone);
        yield* await task.collect(batches, signal, keyStream);
      };
    },
  }));
}
