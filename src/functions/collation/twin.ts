import { type DataType, STRING } from '../../types/data-type.js';
import { type Body, type BoundCall, scalar, type ScalarFunction } from '../declaration.js';

/** A function for collated text. It takes the collation's name, then the ordinary one's arguments. */
export function twin(
  name: string,
  returns: DataType,
  bind: (collation: string, call: BoundCall) => Body,
): ScalarFunction {
  return scalar({
    names: [`collated_${name}`],
    internal: true,
    parameters: [
      { name: 'collation', type: STRING, constant: true },
      { name: 'arguments', type: 'any', variadic: true },
    ],
    returns,
    doc: `\`${name}\` under a collation.`,
    examples: [],
    bind(call) {
      const body = bind(call.constant(0) as string, call);
      return (_: string, ...values: never[]) => body(...values);
    },
  });
}
