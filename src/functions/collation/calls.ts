/**
 * What collations do to the call of an ordinary function. The function itself knows nothing of them:
 * its arguments are brought to one collation, and one that searches text gives way to its twin.
 */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import {
  collationsIn,
  indeterminate,
  INDETERMINATE,
  isCollated,
  traitsOf,
  withCollation,
} from '../../types/collation/names.js';
import { STRING } from '../../types/data-type.js';
import type { CallRequest } from '../call-request.js';
import { castTo } from '../cast/cast.js';
import type { RewriteContext } from '../declaration.js';
import { unifyCollations } from './precedence.js';

function names(...lines: string[]): ReadonlySet<string> {
  return new Set(lines.join(' ').split(' '));
}

/** These have a twin in `search.ts` or `letter-case.ts`. */
const SEARCHES =
  'contains startswith endswith instr locate replace translate substring_index split_part str_to_map trim ltrim rtrim btrim';
const WITH_TWIN = names(SEARCHES, 'find_in_set upper lower initcap');
const SEARCHING = names(SEARCHES);
const COMPARISONS =
  '= <=> < <= > >= in greatest least array_contains array_position array_remove array_union array_intersect array_except arrays_overlap find_in_set';
const COMPARING = names(COMPARISONS, SEARCHES, 'array_distinct sort_array array_min array_max');
const UNIFYING = names(
  COMPARISONS,
  SEARCHES,
  'concat concat_ws elt overlay lpad rpad mask levenshtein regexp_replace coalesce nvl lag lead',
  'array array_join array_append array_prepend array_insert map_concat',
);
const LOOKUPS = names('map_value element_at try_element_at');

/** The strings that these give have the collation of their first string argument. */
const KEEPING = names(
  SEARCHES,
  'concat concat_ws elt overlay lpad rpad mask array_join upper lower initcap substring substr left right',
  'repeat reverse split regexp_replace regexp_extract regexp_extract_all regexp_substr format_string',
  'sentences hex make_valid_utf8 validate_utf8 try_validate_utf8 quote listagg',
);

/** The pattern is the second argument. */
const MATCHING = names(
  'like ilike rlike split regexp_replace regexp_extract regexp_extract_all regexp_substr regexp_count regexp_instr',
);

/** By the position of the argument that they compare. */
const EXTREMES: Readonly<Partial<Record<string, number>>> = {
  min: 0,
  max: 0,
  min_by: 1,
  max_by: 1,
};

export function hasCollatedArgument({ arguments: operands }: CallRequest): boolean {
  return operands.some((operand) => operand.kind !== 'pendingLambda' && isCollated(operand.type));
}

/** `name` is the function's main name. */
export function withUnifiedCollations(
  name: string,
  request: CallRequest,
  settings: Settings,
): CallRequest {
  const operands = request.arguments.filter((operand) => operand.kind !== 'pendingLambda');
  if (operands.length < request.arguments.length) return request;
  const unified = unifiedArguments(name, operands, settings);
  if (
    COMPARING.has(name) &&
    unified.some(({ type }) => collationsIn(type).includes(INDETERMINATE))
  ) {
    if (name !== 'split_part' && name !== 'str_to_map') throw indeterminate();
    throw new SparkError(
      'INDETERMINATE_COLLATION',
      `The arguments of \`${name}\` have different collations. Choose one with COLLATE.`,
    );
  }
  return { ...request, arguments: unified };
}

function unifiedArguments(
  name: string,
  operands: readonly Expression[],
  settings: Settings,
): readonly Expression[] {
  const [first, key] = operands;
  if (
    LOOKUPS.has(name) &&
    first.type.kind === 'map' &&
    first.type.key.kind === 'string' &&
    key?.type.kind === 'string'
  ) {
    return operands.with(1, castTo(key, first.type.key, settings));
  }
  if (name !== 'map') return UNIFYING.has(name) ? unifyCollations(operands, settings) : operands;
  const sides = [0, 1].map((side) =>
    unifyCollations(
      operands.filter((_, at) => at % 2 === side),
      settings,
    ),
  );
  return operands.map((_, at) => sides[at % 2][Math.floor(at / 2)]);
}

/** `plain` is the call as if it had no collations, and `operands` are its coerced arguments. */
export function collatedCall(
  name: string,
  plain: Expression,
  operands: readonly Expression[],
  request: CallRequest,
  context: RewriteContext,
): Expression {
  const written = request.arguments.filter((operand) => operand.kind !== 'pendingLambda');
  if (plain.kind === 'aggregate' && isCollated(operands[EXTREMES[name] ?? NaN]?.type ?? STRING)) {
    return { ...plain, name: `collated_${name}` };
  }
  const [collation] = (UNIFYING.has(name) ? written : written.slice(0, 1)).flatMap(({ type }) =>
    collationsIn(type),
  );
  if (collation === undefined) return plain;
  const result = twinOf(name, collation, operands, context) ?? plain;
  if (!KEEPING.has(name)) return result;
  const type = withCollation(result.type, collation);
  return result.kind === 'call' || result.kind === 'aggregate'
    ? { ...result, type }
    : castTo(result, type, context.settings);
}

function twinOf(
  name: string,
  collation: string,
  operands: readonly Expression[],
  { call, settings }: RewriteContext,
): Expression | undefined {
  if (!WITH_TWIN.has(name) && !MATCHING.has(name)) return undefined;
  if (collation === INDETERMINATE && !MATCHING.has(name)) return undefined;
  const { locale, ignoresAccents, ignoresCase } = traitsOf(collation);
  const isRefused = MATCHING.has(name)
    ? collation !== 'UTF8_LCASE'
    : SEARCHING.has(name) && locale && ignoresAccents && !ignoresCase;
  if (isRefused) {
    const message = `\`${name}\` cannot take text of the collation ${collation}. Give it another with COLLATE.`;
    throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
  }
  const bare = operands.map((operand) =>
    castTo(operand, withCollation(operand.type, undefined), settings),
  );
  if (WITH_TWIN.has(name)) return call(`collated_${name}`, literal(collation, STRING), ...bare);
  if (name.endsWith('like') && name !== 'rlike') return call('ilike', ...bare);
  return call(name, ...bare.with(1, call('concat', literal('(?iu)', STRING), bare[1])));
}
