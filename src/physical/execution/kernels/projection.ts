import type { Column, Expression } from '../../../logical/expression.js';
import { isBatchCall } from '../../../logical/expression-tree.js';
import type { Settings } from '../../../settings/settings.js';
import type { DataType } from '../../../types/data-type.js';
import { representationOf, type Value } from '../../../types/value.js';
import { newFloat64Array, newInt32Array } from '../../../vector/allocate.js';
import { type Batch, BATCH_BYTES, positionsOf, selectColumns } from '../../../vector/batch.js';
import { vectorOf } from '../../../vector/build.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { slice, sliceBatch, take } from '../../../vector/reshape.js';
import { sizerFor } from '../../../vector/size.js';
import {
  constantVector,
  type NumberArray,
  numberVector,
  type Vector,
} from '../../../vector/vector.js';
import { ALWAYS, valueOrNull } from './column-code.js';
import type { ExpressionCode } from './expression-code.js';
import { type Consumer, Kernel } from './kernel.js';
import { columnLayoutOf } from '../../column-positions.js';

/** Gives several batches where the values that it computes are large. */
export type Projection = (batch: Batch) => Iterable<Batch>;

/** Columns alone are passed on with the selection. The rest are computed in one fused loop. */
export function createProjection(
  expressions: readonly Expression[],
  columns: readonly Column[],
  settings: Settings,
): Projection {
  const layout = columnLayoutOf(columns);
  if (expressions.every((expression) => expression.kind === 'column')) {
    const positions = expressions.map(layout);
    return (batch) => [selectColumns(batch, positions)];
  }
  const batchCalls = new Map(
    expressions.filter(isBatchCall).map((call): [Expression, (batch: Batch) => Vector] => {
      const project = createProjection(call.arguments, columns, settings);
      const types = call.arguments.map(({ type }) => type);
      return [
        call,
        (batch) =>
          call.onVectors(concatenateBatches(types, [...project(batch)]).columns, batch.rowCount),
      ];
    }),
  );
  const computed = expressions.filter(
    (item) => item.kind !== 'column' && item.kind !== 'literal' && !batchCalls.has(item),
  );
  const kernel =
    computed.length > 0 ? new Kernel(computed, layout, settings, store(computed)) : undefined;
  const projectFirstRows = (input: Batch): Batch => {
    const results = kernel?.run(input) ?? [];
    const batch = sliceBatch(input, 0, results[0]?.length ?? input.rowCount);
    const { rowCount, selection } = batch;
    let next = 0;
    const vectorFor = (expression: Expression): Vector => {
      if (expression.kind === 'literal')
        return constantVector(expression.type, expression.value, rowCount);
      if (expression.kind !== 'column')
        return batchCalls.get(expression)?.(batch) ?? results[next++];
      const vector = batch.columns[layout(expression)];
      return selection ? take(vector, selection) : vector;
    };
    return { columns: expressions.map(vectorFor), rowCount };
  };
  return (batch) => {
    const first = projectFirstRows(batch);
    return first.rowCount === batch.rowCount ? [first] : inPieces(batch, first, projectFirstRows);
  };
}

function* inPieces(
  batch: Batch,
  first: Batch,
  projectFirstRows: (batch: Batch) => Batch,
): Generator<Batch> {
  yield first;
  for (let done = first.rowCount; done < batch.rowCount;) {
    const piece = projectFirstRows(sliceBatch(batch, done, batch.rowCount));
    done += piece.rowCount;
    yield piece;
  }
}

/** Gives the values of a batch's first rows: of all, unless they come to `BATCH_BYTES` sooner. */
function store(expressions: readonly Expression[]): Consumer<Vector[]> {
  const sizers = expressions.map(({ type }) => sizerFor(type));
  return {
    interpret(program, batch) {
      const columns = expressions.map((): Value[] => []);
      let bytes = 0;
      for (const row of positionsOf(batch)) {
        program.row = row;
        program.evaluators.forEach((evaluate, index) => {
          const value = evaluate();
          columns[index].push(value);
          bytes += sizers[index]?.(value) ?? 0;
        });
        if (bytes >= BATCH_BYTES) break;
      }
      return columns.map((values, index) => vectorOf(expressions[index].type, values));
    },

    generate(code) {
      const { source } = code;
      const targets = expressions.map((expression, index) =>
        storeCode(code, expression, 2 * index),
      );
      // The output after those of the columns tells how many rows were stored.
      const endSlot = 2 * expressions.length;
      const sizes = sizers.flatMap((sizer, index) =>
        sizer ? [`${source.callable(sizer)}(${targets[index].values}[index])`] : [],
      );
      if (sizes.length > 0) {
        const bytes = `(${source.counter()} += ${sizes.join(' + ')})`;
        source.line(`if (${bytes} >= ${BATCH_BYTES}) { outputs[${endSlot}] = index + 1; break; }`);
      }
      return (loop, batch) => {
        const outputs: unknown[] = [];
        const finishers = targets.map((target) => target.open(outputs, batch.rowCount));
        outputs.push(batch.rowCount);
        return loop.run(batch, 0, outputs) < batch.rowCount
          ? undefined
          : finishers.map((finish) => finish(outputs[endSlot] as number));
      };
    },
  };
}

/** Where a loop stores one column. */
interface Target {
  /** The name of its array of values. */
  readonly values: string;
  /** Adds its two arrays to a loop's outputs, and makes a vector of the rows that get filled. */
  open(outputs: unknown[], length: number): (filled: number) => Vector;
}

function storeCode(code: ExpressionCode, expression: Expression, slot: number): Target {
  const { source } = code;
  const { type } = expression;
  const operand = code.evaluate(expression);
  const newArray = arrayFor(type, code.narrow);
  const values = source.invariant(`outputs[${slot}] /* ${newArray?.name ?? 'boxed'} */`);
  if (!newArray) {
    source.line(`${values}[index] = ${valueOrNull(operand)};`);
    return {
      values,
      open(outputs, length) {
        const array = new Array<Value>(length).fill(null);
        outputs.push(array, null);
        return (filled) => vectorOf(type, filled < length ? array.slice(0, filled) : array);
      },
    };
  }
  const nullable = operand.valid !== ALWAYS;
  const mask = source.invariant(`outputs[${slot + 1}]`);
  source.line(
    `if (${operand.valid}) ${values}[index] = ${operand.value}; else ${mask}[index] = 0;`,
  );
  return {
    values,
    open(outputs, length) {
      const array = newArray(length);
      const validity = nullable ? new Uint8Array(length).fill(1) : null;
      outputs.push(array, validity);
      return (filled) =>
        slice(numberVector(type, array, validity?.includes(0) ? validity : null), 0, filled);
    },
  };
}

function arrayFor(type: DataType, narrow: boolean): ((length: number) => NumberArray) | undefined {
  switch (representationOf(type)) {
    case 'boolean':
      return newFlags;
    case 'int32':
      return newInt32Array;
    case 'double':
      return newFloat64Array;
    case 'exact':
      return narrow ? newFloat64Array : undefined;
    default:
      return undefined;
  }
}

function newFlags(length: number): Uint8Array {
  return new Uint8Array(length);
}
