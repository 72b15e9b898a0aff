import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { requireType } from '../coercion/implicit.js';
import { scalar } from '../declaration.js';
import { TEXT_OR_BINARY } from './text-or-binary.js';

export const elt = scalar({
  names: ['elt'],
  parameters: [
    { name: 'n', type: INT },
    { name: 'input', type: TEXT_OR_BINARY, variadic: true },
  ],
  coerce(call) {
    const isBinary =
      !setting(call.settings, 'spark.sql.function.eltOutputAsString') &&
      call.types.slice(1).every(({ kind }) => kind === 'binary');
    return call.arguments.map((operand, index) =>
      index === 0 || isBinary ? operand : requireType(call, index, STRING),
    );
  },
  returns: ({ types }) => types[1],
  nullable: true,
  acceptsNulls: true,
  doc: 'Input number `n`, from 1. If there is none, NULL, or an error in ANSI mode.',
  examples: [["elt(2, 'ash', 'oak')", 'oak']],
  bind:
    ({ settings }) =>
    (position: number | null, ...inputs: Value[]) => {
      if (position === null) return null;
      if (position >= 1 && position <= inputs.length) return inputs[position - 1];
      if (!settings.ansi) return null;
      const message = `\`elt\` has ${inputs.length} inputs, and so no input ${position}.`;
      throw new SparkError('INVALID_ARRAY_INDEX', message);
    },
});
