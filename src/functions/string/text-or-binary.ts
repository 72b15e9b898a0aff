import type { Expression } from '../../logical/expression.js';
import { BINARY, STRING } from '../../types/data-type.js';
import { requireType } from '../coercion/implicit.js';
import type { CallSite, ParameterType } from '../declaration.js';

export const TEXT_OR_BINARY: ParameterType = [STRING, BINARY];

/** The arguments, with those at `indexes` cast to strings unless all of them are binary. */
export function castUnlessAllBinary(call: CallSite, indexes: readonly number[]): Expression[] {
  const isBinary = indexes.every((index) => call.types[index].kind === 'binary');
  return call.arguments.map((operand, index) =>
    !isBinary && indexes.includes(index) ? requireType(call, index, STRING) : operand,
  );
}
