import { located, SparkError } from '../../errors/spark-error.js';
import { newColumn } from '../../logical/build.js';
import type { Generate } from '../../logical/logical.js';
import type { CallTerm } from '../../syntax/expression.js';
import type { Scope } from '../context.js';
import { quoted } from '../namespace.js';
import { resolveCallTerm } from './call.js';
import { builtInOf } from './callee.js';

/** A generate node that has no input yet. */
export type Generator = Omit<Generate, 'input'>;

/** With no `names`, the columns keep the generator's own, such as `col`. */
export function resolveGenerator(
  term: CallTerm,
  scope: Scope,
  { names = [], outer: isWrittenOuter = false }: { names?: readonly string[]; outer?: boolean },
): Generator {
  return located(term.span, () => {
    const generator = resolveCallTerm(term, scope);
    if (generator.kind !== 'generator' || generator.type.kind !== 'struct') {
      throw new SparkError(
        'UNSUPPORTED_GENERATOR.NOT_GENERATOR',
        `${quoted(term.name)} does not yield rows, as explode and inline do.`,
      );
    }
    const { fields } = generator.type;
    if (names.length > 0 && names.length !== fields.length) {
      throw new SparkError(
        'UDTF_ALIAS_NUMBER_MISMATCH',
        `${generator.name} yields ${fields.length} columns, but has ${names.length} aliases.`,
      );
    }
    const declaration = builtInOf(term, scope.context);
    const outer = isWrittenOuter || (declaration?.kind === 'generator' && !!declaration.outer);
    const columns = fields.map(({ name, type, nullable }, index) =>
      newColumn(names[index] ?? name, type, nullable || outer),
    );
    return { kind: 'generate', generator, columns, outer };
  });
}
