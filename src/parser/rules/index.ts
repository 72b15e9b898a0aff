import type { RuleDefinitions } from '../grammar.js';
import { callRules } from './calls.js';
import { definitionRules } from './definitions.js';
import { literalRules } from './literals.js';
import { nameRules } from './names.js';
import { operatorRules } from './operators.js';
import { predicateRules } from './predicates.js';
import { primaryRules } from './primaries.js';
import { queryRules } from './queries.js';
import { relationRules } from './relations.js';
import { reshapingRules } from './reshaping.js';
import { selectRules } from './select.js';
import { settingRules } from './settings.js';
import { statementRules } from './statements.js';
import { typeRules } from './types.js';
import { windowRules } from './windows.js';

export const RULES: RuleDefinitions = {
  ...statementRules,
  ...definitionRules,
  ...settingRules,
  ...queryRules,
  ...selectRules,
  ...relationRules,
  ...reshapingRules,
  ...operatorRules,
  ...predicateRules,
  ...primaryRules,
  ...callRules,
  ...windowRules,
  ...literalRules,
  ...typeRules,
  ...nameRules,
};
