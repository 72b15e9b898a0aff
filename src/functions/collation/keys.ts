import { isCollated } from '../../types/collation/names.js';
import type { KeyMaker } from '../../types/collation/rules.js';
import { type DataType, innerTypes } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Converter, convertParts } from '../cast/nested.js';

/** Puts its key in the place of each collated string inside a value that is not NULL. */
export function keyConverter(type: DataType, makerOf: (collation: string) => KeyMaker): Converter {
  if (!isCollated(type)) return (value: Value) => value;
  if (type.kind === 'string' && type.collation) return makerOf(type.collation) as Converter;
  return convertParts(
    type,
    innerTypes(type).map((inner) => keyConverter(inner, makerOf)),
  );
}
