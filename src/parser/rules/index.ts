import type { RuleDefinitions } from '../grammar.js';
import { callRules } from './calls.js';
import { DEFINITION_RULES, STATEMENT_RULES } from './commands/index.js';
import { hintRules } from './hints.js';
import { literalRules } from './literals.js';
import { nameRules } from './names.js';
import { operatorRules } from './operators.js';
import { pipeRules } from './pipes.js';
import { predicateRules } from './predicates.js';
import { primaryRules } from './primaries.js';
import { queryRules } from './queries.js';
import { relationRules } from './relations.js';
import { reshapingRules } from './reshaping.js';
import { selectRules } from './select.js';
import { tableFunctionRules } from './table-functions.js';
import { typeRules } from './types.js';
import { windowRules } from './windows.js';

/** The rules in the order, and under the titles, that `grammar/` shows. */
export const RULE_GROUPS = {
  Statements: STATEMENT_RULES,
  Definitions: DEFINITION_RULES,
  Queries: { ...queryRules, ...selectRules, ...hintRules, ...pipeRules },
  Relations: { ...relationRules, ...tableFunctionRules, ...reshapingRules },
  Expressions: { ...operatorRules, ...predicateRules, ...primaryRules },
  Calls: callRules,
  Windows: windowRules,
  'Literals, types and names': { ...literalRules, ...typeRules, ...nameRules },
};

export const RULES: RuleDefinitions = {
  ...RULE_GROUPS.Statements,
  ...RULE_GROUPS.Definitions,
  ...RULE_GROUPS.Queries,
  ...RULE_GROUPS.Relations,
  ...RULE_GROUPS.Expressions,
  ...RULE_GROUPS.Calls,
  ...RULE_GROUPS.Windows,
  ...RULE_GROUPS['Literals, types and names'],
};
