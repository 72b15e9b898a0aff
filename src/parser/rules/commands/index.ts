import { propertyRules } from '../properties.js';
import { alterationRules } from './alterations.js';
import { changeRules } from './changes.js';
import { databaseRules } from './databases.js';
import { functionRules } from './functions.js';
import { inspectionRules } from './inspections.js';
import { maintenanceRules } from './maintenance.js';
import { settingRules } from './settings.js';
import { statementRules } from './statements.js';
import { tableRules } from './tables.js';
import { variableRules } from './variables.js';
import { viewRules } from './views.js';

export const STATEMENT_RULES = {
  ...statementRules,
  ...changeRules,
  ...variableRules,
  ...inspectionRules,
  ...maintenanceRules,
  ...settingRules,
};

export const DEFINITION_RULES = {
  ...databaseRules,
  ...tableRules,
  ...viewRules,
  ...functionRules,
  ...alterationRules,
  ...propertyRules,
};
