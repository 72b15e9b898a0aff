/** Ends a loop by storing the values of its expressions in vectors. */
import type { Expression } from '../../../logical/expression.js';
import type { DataType } from '../../../types/data-type.js';
import { representationOf, type Value } from '../../../types/value.js';
import { newFloat64Array, newInt32Array } from '../../../vector/allocate.js';
import { BATCH_BYTES, positionsOf } from '../../../vector/batch.js';
import { vectorOf } from '../../../vector/build.js';
import { slice } from '../../../vector/reshape.js';
import { sizerFor } from '../../../vector/size.js';
import { type NumberArray, numberVector, type Vector } from '../../../vector/vector.js';
import { ALWAYS, valueOrNull } from './column-code.js';
import { ExpressionCode } from './expression-code.js';
import type { Consumer } from './kernel.js';

/** Gives the values of a batch's first rows: of all, unless they come to `BATCH_BYTES` sooner. */
export function store(expressions: readonly Expression[]): Consumer<Vector[]> {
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
