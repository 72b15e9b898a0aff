import { SMALL_DICTIONARY, type Vector } from '../../../vector/vector.js';

/** All that a generated loop takes for granted of a vector. Another shape needs another loop. */
export function shapeOf(vector: Vector): string {
  if (vector.form === 'constant')
    return vector.value === null ? 'null' : `constant ${typeof vector.value}`;
  const nulls = vector.validity ? ' with nulls' : '';
  if (vector.form === 'numbers') return `${vector.values.BYTES_PER_ELEMENT}-byte numbers${nulls}`;
  return `${hasSmallDictionary(vector) ? 'small ' : ''}${vector.form}${nulls}`;
}

export function hasSmallDictionary(vector: Vector): boolean {
  return vector.form === 'dictionary' && vector.dictionary.length <= SMALL_DICTIONARY;
}
