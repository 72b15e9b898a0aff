/** Functions that treat NaN apart. */
import { caseWhen } from '../../logical/build.js';
import { BOOLEAN, DOUBLE, FLOAT } from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import { rewrite, scalar } from '../declaration.js';
import { evaluateOnce } from './evaluate-once.js';

export const notANumberFunctions = [
  scalar({
    names: ['isnan'],
    parameters: [{ name: 'value', type: [DOUBLE, FLOAT] }],
    doc: 'Whether a number is NaN. It is false for NULL.',
    examples: [
      ['isnan(sqrt(-1))', 'true'],
      ['isnan(NULL)', 'false'],
    ],
    returns: BOOLEAN,
    nullable: false,
    acceptsNulls: true,
    bind: () => Number.isNaN,
  }),
  rewrite({
    names: ['nanvl'],
    parameters: [
      { name: 'value', type: [DOUBLE, FLOAT] },
      { name: 'fallback', type: [DOUBLE, FLOAT] },
    ],
    doc: 'The value, or the fallback if the value is NaN.',
    examples: [['nanvl(sqrt(-1), 0)', '0.0']],
    coerce: ({ arguments: [value, fallback], settings }) => [
      value,
      fallback.type.kind === 'void' ? castTo(fallback, value.type, settings) : fallback,
    ],
    rewrite: ({ arguments: operands, types, settings }, context) => {
      const type = types.every(({ kind }) => kind === 'float') ? FLOAT : DOUBLE;
      const [value, fallback] = operands.map((operand) => castTo(operand, type, settings));
      return evaluateOnce(value, context, (number) =>
        caseWhen([[context.call('isnan', number), fallback]], number),
      );
    },
  }),
];
