/** The casts that have a shortcut over whole columns. */
import type { Cast } from '../../logical/expression.js';
import { BINARY, isIntegral } from '../../types/data-type.js';
import { flatten } from '../../vector/reshape.js';
import { buildText, integerWriter } from '../../vector/text-builder.js';
import { textRowsOf } from '../../vector/text.js';
import {
  bytesVector,
  dictionaryVector,
  type FlatVector,
  type Vector,
} from '../../vector/vector.js';
import type { VectorBody } from '../declaration.js';

export function bindVectorCast({ type, arguments: [operand] }: Cast): VectorBody | undefined {
  if (type.kind === 'string' && isIntegral(operand.type)) {
    return (numbers: Vector) => {
      const flat = flatten(numbers);
      return buildText(type, flat.length, flat.validity, integerWriter(flat));
    };
  }
  const keepsBytes = type.kind === 'binary' && operand.type.kind === 'string';
  return keepsBytes ? (text: Vector) => asBinary(flatten(text)) : undefined;
}

function asBinary(text: FlatVector): Vector {
  const { bytes, offsets, codes, validity } = textRowsOf(text);
  if (!codes) return bytesVector(BINARY, bytes, offsets, validity);
  return dictionaryVector(BINARY, codes, bytesVector(BINARY, bytes, offsets, null), validity);
}
