import { SparkError } from '../../errors/spark-error.js';
import { type DataType, INT, sameType, typeSql, VOID } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type CallSite, generator } from '../declaration.js';
import { positiveConstant } from '../positive-constant.js';

function widthOf(call: CallSite): number {
  return Math.ceil((call.arguments.length - 1) / positiveConstant(call, 0));
}

/** Spark casts nothing here but untyped NULLs. */
function columnType(call: CallSite, column: number): DataType {
  const width = widthOf(call);
  const [first = VOID, ...others] = call.types
    .slice(1)
    .filter((type, index) => index % width === column && type.kind !== 'void');
  const different = others.find((type) => !sameType(type, first));
  if (!different) return first;
  throw new SparkError(
    'DATATYPE_MISMATCH.STACK_COLUMN_DIFF_TYPES',
    `Column ${column} of \`stack\` has both ${typeSql(first)} and ${typeSql(different)} values. ` +
      'Cast them to one type.',
  );
}

const stack = generator({
  names: ['stack'],
  parameters: [
    { name: 'n', type: INT, strict: true, constant: true },
    { name: 'expr', type: 'any', variadic: true },
  ],
  doc: 'Lays the values out in `n` rows, in columns `col0`, `col1`…, and fills the rest with NULL.',
  examples: [['SELECT sum(col0), sum(col1) FROM stack(2, 1, 20, 3)', '4\t20']],
  columns: (call) =>
    Array.from({ length: widthOf(call) }, (_, column) => ({
      name: `col${column}`,
      type: columnType(call, column),
      nullable: true,
    })),
  bind(call) {
    const width = widthOf(call);
    return function* (height: number, ...values: Value[]) {
      for (let row = 0; row < height; row++) {
        yield Array.from({ length: width }, (_, column) => values[row * width + column] ?? null);
      }
    };
  },
});

export const stackFunctions = [stack];
