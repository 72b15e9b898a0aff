/**
 * Which tokens begin each branch of the grammar. Chevrotain works that out by running every rule,
 * which takes longer than all the rest of a first query. So `npm run grammar` stores its findings.
 */
import type { IToken, TokenType } from 'chevrotain';
import { DECISIONS, STARTS } from './decision-table.js';
import { namesOf, type TokenName, TOKENS } from './tokens.js';

/** An optional or repeated part has one branch. A choice has one for each alternative. */
export type Decision = readonly Branch[];

/** A place in `STARTS`, and then the decisions inside the branch, as they are written. */
export type Branch = readonly [starts: number, ...inside: Decision[]];

/** The entry of `STARTS` for a branch that may be empty, and so can begin anywhere. */
export const EMPTY = 'empty';

const startSets: (ReadonlySet<string> | undefined)[] = STARTS.map(() => undefined);

/** The whole body of a rule. */
export function branchOf(rule: string): Branch {
  return JSON.parse(DECISIONS[rule]) as Branch;
}

export function canStart(branch: Branch, token: IToken): boolean {
  const starts = (startSets[branch[0]] ??= setOf(STARTS[branch[0]]));
  for (const name of namesOf(token)) if (starts.has(name)) return true;
  return false;
}

export function startsOf([starts]: Branch): TokenType[] {
  const names = STARTS[starts].split(' ').filter((name) => name !== EMPTY);
  return names.map((name) => TOKENS[name as TokenName]);
}

function setOf(starts: string): Set<string> {
  const names = starts.split(' ');
  return new Set(names.includes(EMPTY) ? ['anything', 'end'] : names);
}
