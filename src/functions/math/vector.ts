/** Arithmetic on arrays of FLOAT, as of Spark 4.2. A vector with a NULL element counts as NULL. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { arrayType, FLOAT } from '../../types/data-type.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import type { Behavior } from '../behavior.js';
import {
  aggregate,
  type AggregateFunction,
  type Parameter,
  scalar,
  type ScalarFunction,
} from '../declaration.js';

type Vector = readonly number[];
type Elements = readonly (number | null)[];

const { fround } = Math;
const VECTOR: Parameter = { name: 'vector', type: arrayType(FLOAT), strict: true };
const DEGREE: Parameter = { name: 'degree', type: FLOAT, default: literal(2, FLOAT) };

function isWhole(elements: Elements): elements is Vector {
  return !elements.includes(null);
}

function checkDimensions(a: Elements, b: Elements): void {
  if (a.length === b.length) return;
  const message = `The vectors have ${a.length} and ${b.length} elements, and must have as many.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}

function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, element, index) => fround(sum + fround(element * b[index])), 0);
}

function norm(vector: Vector, degree: number): number {
  if (degree === 2) return fround(Math.sqrt(dot(vector, vector)));
  if (degree === 1) return vector.reduce((sum, element) => fround(sum + Math.abs(element)), 0);
  if (degree === Infinity) return vector.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  throw new SparkError('INVALID_ARGUMENT', `A norm's degree is 1, 2 or infinity, not ${degree}.`);
}

function comparing(measure: (a: Vector, b: Vector) => number | null): Behavior<ScalarFunction> {
  return {
    parameters: [VECTOR, { ...VECTOR, name: 'other' }],
    returns: FLOAT,
    nullable: true,
    bind: () => (a: Elements, b: Elements) => {
      checkDimensions(a, b);
      return isWhole(a) && isWhole(b) ? measure(a, b) : null;
    },
  };
}

interface Total {
  sums: Vector;
  count: number;
}

function addTo(total: Total, { sums, count }: Readonly<Total>): void {
  if (count === 0) return;
  if (total.count > 0) checkDimensions(total.sums, sums);
  total.sums = sums.map((sum, index) => fround(sum + (total.sums[index] ?? 0)));
  total.count += count;
}

function totalling(finish: (sum: number, count: number) => number): Behavior<AggregateFunction> {
  return {
    parameters: [VECTOR],
    returns: arrayType(FLOAT, false),
    bind: () =>
      accumulatorOf<Total>({
        empty: () => ({ sums: [], count: 0 }),
        add(total, sums: Elements) {
          if (isWhole(sums)) addTo(total, { sums, count: 1 });
        },
        merge: addTo,
        result: ({ sums, count }) => (count === 0 ? null : sums.map((sum) => finish(sum, count))),
      }),
  };
}

const ROWS = 'FROM VALUES (array(1F, 2F)), (array(2F, 6F)) t(v)';

export const vectorFunctions = [
  scalar({
    names: ['vector_inner_product'],
    doc: 'The dot product of two vectors.',
    examples: [['vector_inner_product(array(1F, 2F), array(3F, 4F))', '11.0']],
    ...comparing(dot),
  }),
  scalar({
    names: ['vector_l2_distance'],
    doc: 'The Euclidean distance between two vectors.',
    examples: [['vector_l2_distance(array(1F, 1F), array(7F, 9F))', '10.0']],
    ...comparing((a, b) =>
      norm(
        a.map((element, index) => fround(element - b[index])),
        2,
      ),
    ),
  }),
  scalar({
    names: ['vector_cosine_similarity'],
    doc: 'The cosine of the angle between two vectors, or NULL if one has no length.',
    examples: [['vector_cosine_similarity(array(1F, 0F), array(6F, 8F))', '0.6']],
    ...comparing((a, b) => {
      const lengths = fround(Math.sqrt(fround(dot(a, a) * dot(b, b))));
      return lengths === 0 ? null : fround(dot(a, b) / lengths);
    }),
  }),
  scalar({
    names: ['vector_norm'],
    parameters: [VECTOR, DEGREE],
    returns: FLOAT,
    nullable: true,
    doc: 'The norm of degree 1, 2 or infinity.',
    examples: [['vector_norm(array(6F, -8F), 1F)', '14.0']],
    bind: () => (vector: Elements, degree: number) =>
      isWhole(vector) ? norm(vector, degree) : null,
  }),
  scalar({
    names: ['vector_normalize'],
    parameters: [VECTOR, DEGREE],
    returns: arrayType(FLOAT),
    nullable: true,
    doc: 'The vector divided by its norm, or NULL if its elements are all zero.',
    examples: [['vector_normalize(array(6F, -8F))', '[0.6,-0.8]']],
    bind: () => (vector: Elements, degree: number) => {
      if (!isWhole(vector)) return null;
      const length = norm(vector, degree);
      return length === 0 && vector.length > 0 ? null : vector.map((each) => fround(each / length));
    },
  }),
  aggregate({
    names: ['vector_sum'],
    doc: 'The sum of the vectors, element by element.',
    examples: [[`SELECT vector_sum(v) ${ROWS}`, '[3.0,8.0]']],
    ...totalling((sum) => sum),
  }),
  aggregate({
    names: ['vector_avg'],
    doc: 'The mean of the vectors, element by element.',
    examples: [[`SELECT vector_avg(v) ${ROWS}`, '[1.5,4.0]']],
    ...totalling((sum, count) => fround(sum / count)),
  }),
];
