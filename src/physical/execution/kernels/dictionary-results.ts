import type { Expression } from '../../../logical/expression.js';
import { representationOf } from '../../../types/value.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { concatenate } from '../../../vector/concatenate.js';
import { take } from '../../../vector/reshape.js';
import {
  type BytesVector,
  constantVector,
  type DictionaryVector,
  type Vector,
} from '../../../vector/vector.js';

type Apply = (...operands: unknown[]) => Vector | undefined;

/**
 * Makes a function of one string, whose other arguments are constants, work on the entries of a
 * dictionary. It does so once as many rows have come as there are entries, so it never loses much.
 */
export function onceForEachEntry({ arguments: operands }: Expression, apply: Apply): Apply {
  const varying = operands.filter(({ kind }) => kind !== 'literal');
  if (varying.length !== 1 || representationOf(varying[0].type) !== 'bytes') return apply;
  const position = operands.indexOf(varying[0]);
  let dictionary: BytesVector | undefined;
  let rowsLeft = 0;
  let results: Vector | undefined;
  return (...given) => {
    const vectors = given as Vector[];
    const text = vectors[position];
    if (text.form !== 'dictionary') return apply(...vectors);
    if (text.dictionary !== dictionary)
      [dictionary, rowsLeft, results] = [text.dictionary, text.dictionary.length, undefined];
    if (!results && (rowsLeft -= text.length) <= 0) {
      // The row after the entries is NULL.
      const entries = concatenate(text.type, [dictionary, constantVector(text.type, null, 1)]);
      results = apply(...vectors.map((vector) => resized(vector, entries)));
      if (!results) rowsLeft = Infinity;
    }
    return results ? take(results, codesOrLast(text)) : apply(...vectors);
  };
}

function resized(vector: Vector, entries: Vector): Vector {
  return vector.form === 'constant'
    ? constantVector(vector.type, vector.value, entries.length)
    : entries;
}

function codesOrLast({ codes, validity, dictionary }: DictionaryVector): Int32Array {
  if (!validity) return codes;
  const own = newInt32Array(codes.length);
  for (let row = 0; row < own.length; row++)
    own[row] = validity[row] ? codes[row] : dictionary.length;
  return own;
}
