/** Calls. The protocol has one message for functions, operators and CASE. */
import { lacksSeed } from '../../../analyzer/seeds.js';
import { chainTerm, operatorTerm } from '../../../dataframe/terms.js';
import { randomSeed } from '../../../functions/math/random.js';
import { parseQualifiedName } from '../../../parser/parse.js';
import type { Settings } from '../../../settings/settings.js';
import type { CallTerm, QualifiedName, Term } from '../../../syntax/expression.js';
import type { Expression_UnresolvedFunction as CallMessage } from '../../protocol/generated/spark/connect/expressions_pb.js';

type Arguments = Pick<CallTerm, 'arguments' | 'namedArguments'>;

const RENAMED = new Map([
  ['==', '='],
  ['distributed_sequence_id', 'row_counter'],
  ['distributed_id', 'monotonically_increasing_id'],
]);
/** What SQL writes as special syntax, or cannot call at all. */
const OPERATOR = /^(\W+|and|or|not|in|product|timestampadd|timestampdiff|row_counter)$/;
/** The position of the argument that stands for IGNORE NULLS. */
const SKIPS_NULLS_AT = new Map([
  ['nth_value', 2],
  ['lag', 3],
  ['lead', 3],
]);

/** An alias in an argument only shows in the column's name, unless it names a struct's field. */
export function callWith(name: QualifiedName, given: Arguments): CallTerm {
  const inner = name[0] !== 'struct';
  const terms = given.arguments.map((term) => {
    if (term.kind !== 'alias') return term;
    return term.implied ? term.operand : { ...term, inner };
  });
  return { kind: 'call', name, ...given, arguments: terms };
}

export function builtInCall(message: CallMessage, given: Arguments, settings: Settings): Term {
  const { functionName, isDistinct, isUserDefinedFunction } = message;
  if (isUserDefinedFunction) return callWith(parseQualifiedName(functionName, settings), given);
  const name = RENAMED.get(functionName) ?? functionName.toLowerCase();
  const call = { ...callWith([name], given), ...(isDistinct && { distinct: true }) };
  const terms = call.arguments;
  if (name === 'when' && terms.length >= 2) return caseOf(terms);
  if (name === '!=') return operatorTerm('not', [operatorTerm('=', terms)]);
  if ((name === 'and' || name === 'or') && terms.length === 2) {
    return chainTerm(name, terms[0], terms[1]);
  }
  const position = SKIPS_NULLS_AT.get(name);
  const flag = position === undefined ? undefined : terms.at(position);
  if (flag?.kind === 'literal') {
    return { ...call, arguments: terms.slice(0, position), ignoreNulls: flag.value === true };
  }
  if (OPERATOR.test(name)) return { ...call, operator: true };
  const isUnseeded = !call.namedArguments && lacksSeed(name, terms.length);
  return isUnseeded ? { ...call, seed: randomSeed() } : call;
}

function caseOf(terms: readonly Term[]): Term {
  const branches = Array.from({ length: Math.floor(terms.length / 2) }, (_, at) => ({
    condition: terms[2 * at],
    result: terms[2 * at + 1],
  }));
  return { kind: 'case', branches, otherwise: terms.length % 2 === 1 ? terms.at(-1) : undefined };
}
