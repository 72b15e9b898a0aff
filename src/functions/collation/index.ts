import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import {
  BINARY_COLLATION,
  collationNamed,
  collationsIn,
  INDETERMINATE,
  withCollation,
} from '../../types/collation/names.js';
import { keyMaker } from '../../types/collation/rules.js';
import { comparatorFor } from '../../types/compare.js';
import { INT, STRING, stringType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import { insteadOf } from '../conditional/instead-of.js';
import { aggregate, type FunctionDeclaration, rewrite, scalar } from '../declaration.js';
import { keyConverter } from './keys.js';
import { collatedLetterCase } from './letter-case.js';
import { collatedSearches } from './search.js';

const collate = scalar({
  names: ['collate'],
  parameters: [
    { name: 'expr', type: STRING, strict: true },
    { name: 'collationName', type: 'any' },
  ],
  returns(call) {
    const name = call.constant(1);
    if (typeof name === 'string') return stringType(collationNamed([name]));
    const message = 'The name of a collation must be a constant string.';
    if (name === undefined) throw new SparkError('NON_FOLDABLE_ARGUMENT', message);
    throw new SparkError(
      name === null ? 'DATATYPE_MISMATCH.UNEXPECTED_NULL' : 'UNEXPECTED_INPUT_TYPE',
      message,
    );
  },
  display: ([text], call) => `collate(${text}, ${call.constant(1) as string})`,
  doc: 'The same text under another collation, as `expr COLLATE name` gives it.',
  examples: [["collate('Oak', 'UTF8_LCASE') = 'OAK'", 'true']],
  bind: () => (text: string) => text,
});

const collation = rewrite({
  names: ['collation'],
  parameters: [{ name: 'expr', type: STRING, strict: true }],
  doc: 'The full name of the collation of a string.',
  examples: [["collation('a' COLLATE de_ci)", 'SYSTEM.BUILTIN.de_CI']],
  rewrite(call) {
    const [name = BINARY_COLLATION] = collationsIn(call.types[0]);
    return insteadOf(
      call.arguments,
      literal(name === INDETERMINATE ? name : `SYSTEM.BUILTIN.${name}`, STRING),
    );
  },
});

const collationKey = scalar({
  names: ['collation_key'],
  internal: true,
  parameters: [{ name: 'value', type: 'any' }],
  returns: ({ types }) => withCollation(types[0], undefined),
  doc: "A value that compares by its bytes as the argument does by its collations, none of them ICU's.",
  examples: [],
  bind: ({ types }) => keyConverter(types[0], keyMaker),
});

const collatedOrder = scalar({
  names: ['collated_order'],
  internal: true,
  parameters: [
    { name: 'left', type: 'any' },
    { name: 'right', type: 'any' },
  ],
  returns: INT,
  doc: 'Negative, zero or positive, as the left value sorts before, with or after the right.',
  examples: [],
  bind: ({ types }) => comparatorFor(types[0]),
});

interface Best {
  key: Value;
  value: Value;
}

/** The last argument is compared, and the first is the result. Of ties, `max_by` takes the last. */
const collatedExtreme = aggregate({
  names: ['collated_min', 'collated_max', 'collated_min_by', 'collated_max_by'],
  internal: true,
  parameters: [{ name: 'values', type: 'any', variadic: true }],
  returns: ({ types }) => types[0],
  acceptsNulls: true,
  doc: '`min`, `max`, `min_by` and `max_by` under a collation.',
  examples: [],
  bind({ name, types }) {
    const compare = comparatorFor(types[types.length - 1]);
    const direction = name.includes('max') ? 1 : -1;
    const add = (best: Best, value: Value, key: Value = value): void => {
      if (key === null) return;
      const order = best.key === null ? 1 : direction * compare(key, best.key);
      if (order > 0 || (order === 0 && types.length > 1)) Object.assign(best, { key, value });
    };
    return accumulatorOf<Best>({
      empty: () => ({ key: null, value: null }),
      add,
      merge: (best, later) => add(best, later.value, later.key),
      result: ({ value }) => value,
    });
  },
});

export const collationFunctions: readonly FunctionDeclaration[] = [
  collate,
  collation,
  collationKey,
  collatedOrder,
  collatedExtreme,
  ...collatedSearches,
  ...collatedLetterCase,
];
