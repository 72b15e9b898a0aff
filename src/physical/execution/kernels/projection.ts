import type { Column, Expression } from '../../../logical/expression.js';
import { isBatchCall } from '../../../logical/expression-tree.js';
import type { Settings } from '../../../settings/settings.js';
import type { DataType } from '../../../types/data-type.js';
import { representationOf, type Value } from '../../../types/value.js';
import { newFloat64Array, newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf, selectColumns } from '../../../vector/batch.js';
import { vectorOf } from '../../../vector/build.js';
import { applySelection, take } from '../../../vector/reshape.js';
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

export type Projection = (batch: Batch) => Batch;

/** Columns alone are passed on with the selection. The rest are computed in one fused loop. */
export function createProjection(
  expressions: readonly Expression[],
  columns: readonly Column[],
  settings: Settings,
): Projection {
  const layout = columnLayoutOf(columns);
  if (expressions.every((expression) => expression.kind === 'column')) {
    const positions = expressions.map(layout);
    return (batch) => selectColumns(batch, positions);
  }
  const batchCalls = new Map(
    expressions.filter(isBatchCall).map((call): [Expression, (batch: Batch) => Vector] => {
      const project = createProjection(call.arguments, columns, settings);
      return [
        call,
        (batch) => call.onVectors(applySelection(project(batch)).columns, batch.rowCount),
      ];
    }),
  );
  const computed = expressions.filter(
    (item) => item.kind !== 'column' && item.kind !== 'literal' && !batchCalls.has(item),
  );
  const kernel =
    computed.length > 0 ? new Kernel(computed, layout, settings, store(computed)) : undefined;
  return (batch) => {
    const { rowCount, selection } = batch;
    const results = kernel?.run(batch) ?? [];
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
}

function store(expressions: readonly Expression[]): Consumer<Vector[]> {
  return {
    interpret(program, batch) {
      const columns = expressions.map((): Value[] => []);
      for (const row of positionsOf(batch)) {
        program.row = row;
        program.evaluators.forEach((evaluate, index) => columns[index].push(evaluate()));
      }
      return columns.map((values, index) => vectorOf(expressions[index].type, values));
    },

    generate(code) {
      const targets = expressions.map((expression, index) =>
        storeCode(code, expression, 2 * index),
      );
      return (loop, batch) => {
        const outputs: unknown[] = [];
        const finishers = targets.map((target) => target(outputs, batch.rowCount));
        return loop.run(batch, 0, outputs) < batch.rowCount
          ? undefined
          : finishers.map((finish) => finish());
      };
    },
  };
}

/** Adds a column's two arrays to a loop's outputs, and makes them a vector once they are filled. */
type Target = (outputs: unknown[], length: number) => () => Vector;

function storeCode(code: ExpressionCode, expression: Expression, slot: number): Target {
  const { source } = code;
  const { type } = expression;
  const operand = code.evaluate(expression);
  const newArray = arrayFor(type, code.narrow);
  const values = source.invariant(`outputs[${slot}] /* ${newArray?.name ?? 'boxed'} */`);
  if (!newArray) {
    source.line(`${values}[index] = ${valueOrNull(operand)};`);
    return (outputs, length) => {
      const array = new Array<Value>(length).fill(null);
      outputs.push(array, null);
      return () => vectorOf(type, array);
    };
  }
  const nullable = operand.valid !== ALWAYS;
  const mask = source.invariant(`outputs[${slot + 1}]`);
  source.line(
    `if (${operand.valid}) ${values}[index] = ${operand.value}; else ${mask}[index] = 0;`,
  );
  return (outputs, length) => {
    const array = newArray(length);
    const validity = nullable ? new Uint8Array(length).fill(1) : null;
    outputs.push(array, validity);
    return () => numberVector(type, array, validity?.includes(0) ? validity : null);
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
