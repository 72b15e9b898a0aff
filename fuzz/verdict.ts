/** Whether two outcomes of a query can both be right. */
import type { Answer, Failure, Outcome } from '../src/sqllogic/engine.js';

export type Verdict =
  | { readonly kind: 'same' | 'bothFail' }
  /** `excused`: one side met an error on a row that the other need not have evaluated. */
  | { readonly kind: 'excused' | 'different'; readonly symptom: string };

export interface Rules {
  readonly isOrdered: boolean;
  /** Allows the last digits of fractions to differ. */
  readonly isApproximate: boolean;
  /** Whether that side may fail on a row where the other answers. */
  readonly expectedMayFail: boolean;
  readonly actualMayFail: boolean;
}

/** Errors about the query and not about a row: no plan avoids them. */
const REFUSAL =
  /^(DATATYPE_MISMATCH|UNRESOLVED|UNSUPPORTED|PARSE_|WRONG_NUM_ARGS|AMBIGUOUS|MISSING_|NOT_IMPLEMENTED)/;
const LONG_FRACTION = /\d+\.\d{10,}/g;
const TRUSTED_DIGITS = 10;

export function judge(expected: Outcome, actual: Outcome, rules: Rules): Verdict {
  if (isCrash(actual)) return different('crashes');
  if (expected.kind === 'failure') {
    if (actual.kind === 'failure') return judgeFailures(expected, actual);
    return judgeLoneFailure(expected, rules.expectedMayFail, 'answers despite');
  }
  if (actual.kind === 'failure') return judgeLoneFailure(actual, rules.actualMayFail, 'fails with');
  if (expected.schema !== actual.schema) return different('has another schema');
  const [wanted, given] = [linesOf(expected, rules), linesOf(actual, rules)];
  const isSame = wanted.length === given.length && wanted.every((line, at) => line === given[at]);
  return isSame ? { kind: 'same' } : different('gives other rows');
}

export function isCrash(outcome: Outcome): boolean {
  return outcome.kind === 'failure' && outcome.condition === 'INTERNAL_ERROR';
}

/** Which row fails first depends on the plan. Whether the query is refused does not. */
function judgeFailures(expected: Failure, actual: Failure): Verdict {
  const [wanted, given] = [expected, actual].map(({ condition = '' }) => condition.split('.')[0]);
  const differ = wanted !== given && wanted !== '' && (REFUSAL.test(wanted) || REFUSAL.test(given));
  return differ ? different(`fails with ${given} and not ${wanted}`) : { kind: 'bothFail' };
}

function judgeLoneFailure(
  { condition = 'an error' }: Failure,
  mayFail: boolean,
  verb: string,
): Verdict {
  const kind = mayFail && !REFUSAL.test(condition) ? 'excused' : 'different';
  return { kind, symptom: `${verb} ${condition}` };
}

function different(symptom: string): Verdict {
  return { kind: 'different', symptom };
}

function linesOf({ rows }: Answer, { isOrdered, isApproximate }: Rules): string[] {
  const round = (digits: string) => Number(digits).toPrecision(TRUSTED_DIGITS);
  const exact = rows.map((row) => row.join('\t'));
  const lines = isApproximate ? exact.map((line) => line.replace(LONG_FRACTION, round)) : exact;
  return isOrdered ? lines : lines.sort();
}
