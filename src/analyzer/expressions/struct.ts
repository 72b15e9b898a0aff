import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import { callText } from '../../syntax/name-text.js';
import { resolveIn, type Scope } from '../context.js';
import { bareFunctionNamed } from './name.js';
import { type Expansion, expandStar, namedStruct } from './star.js';

interface StructField extends Expansion {
  readonly text: string;
}

/** `struct(a, b + 1 AS c, 2)`. Its field names, here a, c and col3, depend on how it is written. */
export function resolveStruct(call: CallTerm, scope: Scope): Expression {
  const fields: StructField[] = [];
  for (const term of call.arguments) {
    if (term.kind === 'star') {
      for (const field of expandStar(term, scope)) {
        fields.push({ ...field, text: sqlText(field.expression) });
      }
      continue;
    }
    const expression = resolveIn(term, scope);
    const name = writtenName(term, expression) ?? `col${fields.length + 1}`;
    const text = sqlText(expression) + (term.kind === 'alias' ? ` AS ${name}` : '');
    fields.push({ name, expression, text });
  }
  // Written as `(a, b)`, it prints with the names of its fields.
  const label = call.operator
    ? callText(
        'named_struct',
        fields.flatMap(({ name, text }) => [name, text]),
      )
    : callText(
        'struct',
        fields.map(({ text }) => text),
      );
  return { ...namedStruct(fields, scope.context), label };
}

function writtenName(term: Term, expression: Expression): string | undefined {
  if (term.kind === 'alias') return term.names[0];
  if (term.kind === 'name') {
    const isFunction = expression.kind !== 'column' && bareFunctionNamed(term.parts);
    return isFunction ? undefined : term.parts.at(-1);
  }
  if (term.kind !== 'extract' || term.key.kind !== 'literal') return undefined;
  return typeof term.key.value === 'string' ? term.key.value : undefined;
}
