import { hasSignedZeros } from '../../../functions/aggregate/negative-zero.js';
import { detach } from '../../../vector/detach.js';
import { flatten } from '../../../vector/reshape.js';
import { hasChildren, numberVector, type Vector, withChildren } from '../../../vector/vector.js';

/** A key as it is kept: apart from the batch that it came in, and with -0.0 made 0.0. */
export function storedKey(key: Vector): Vector {
  return withPlainZeros(hasChildren(key) ? detach(key) : key);
}

export function withPlainZeros(key: Vector): Vector {
  if (!hasSignedZeros(key.type)) return key;
  const flat = flatten(key);
  const { type, validity } = flat;
  if (hasChildren(flat)) return withChildren(flat, flat.children.map(withPlainZeros));
  return flat.form === 'numbers'
    ? numberVector(
        type,
        flat.values.map((value) => value + 0),
        validity,
      )
    : flat;
}
