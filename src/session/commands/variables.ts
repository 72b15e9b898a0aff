import { findRepeatedName, namesOf } from '../../analyzer/writes/column-names.js';
import { withDefaults } from '../../analyzer/writes/defaults.js';
import { evaluate, holdsSubquery } from '../../analyzer/writes/evaluate.js';
import type { Variable } from '../../catalog/entries.js';
import { nameText, variableName } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { explicitCast } from '../../functions/cast/cast.js';
import { define, literal } from '../../logical/build.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type {
  DeclareVariables,
  DropVariable,
  SetSetting,
  SetVariables,
} from '../../syntax/statement.js';
import { rowsOf } from '../../vector/access.js';
import type { StatementRun } from '../statement-run.js';

export async function declareVariables(
  command: DeclareVariables,
  run: StatementRun,
): Promise<void> {
  const names = command.names.map((name) => keyOf(name, run));
  const repeated = findRepeatedName(names, run.settings);
  if (repeated !== undefined) {
    const message = `\`${repeated}\` is declared twice.`;
    throw new SparkError('DUPLICATE_VARIABLE_NAME_INSIDE_DECLARE', message);
  }
  if (holdsSubquery(command.default)) {
    const message = 'The default of a variable cannot hold a subquery.';
    throw new SparkError('INVALID_DEFAULT_VALUE.SUBQUERY_EXPRESSION', message);
  }
  const value = await evaluate(command.default, run);
  const { locals } = run.inputs;
  const taken = names.find((name) => (locals?.own ?? run.state.catalog.variables).has(name));
  if (taken !== undefined && !command.replace) {
    const message = `The variable \`${taken}\` already exists. Drop it, or use DECLARE OR REPLACE.`;
    throw new SparkError('VARIABLE_ALREADY_EXISTS', message);
  }
  for (const name of names) {
    const variable = { name, value, default: command.default };
    if (locals) locals.own.set(name, variable);
    else store(name, variable, run);
  }
}

/** No variable changes before all values are computed. With no row, each becomes NULL. */
export async function setVariables(
  { names, query }: Pick<SetVariables, 'names' | 'query'>,
  run: StatementRun,
): Promise<void> {
  const variables = names.map((name) => requireVariable(name, run));
  const repeated = findRepeatedName(namesOf(variables), run.settings);
  if (repeated !== undefined) {
    throw new SparkError('DUPLICATE_ASSIGNMENTS', `The variable \`${repeated}\` is set twice.`);
  }
  const targets = variables.map((each) => ({ ...each, type: each.value.type, nullable: true }));
  const input = await run.analyze(await withDefaults(query, targets, run));
  const produced = outputOf(input);
  if (produced.length !== targets.length) {
    const message = `The query gives ${produced.length} columns for ${targets.length} variables.`;
    throw new SparkError('ASSIGNMENT_ARITY_MISMATCH', message);
  }
  const strict = { ...run.settings, ansi: true };
  const definitions = targets.map(({ name, type }, index) =>
    define(name, explicitCast(produced[index], type, strict, false)),
  );
  const rows = [];
  for await (const batch of run.stream({ kind: 'project', input, definitions })) {
    rows.push(...rowsOf(batch).slice(0, 2));
    if (rows.length < 2) continue;
    const message = 'The query gives more than one row for the variables.';
    throw new SparkError('ROW_SUBQUERY_TOO_MANY_ROWS', message);
  }
  for (const [index, variable] of variables.entries()) {
    const value = literal(rows.at(0)?.[index] ?? null, variable.value.type);
    const owner = run.inputs.locals?.ownerOf(names[index], run.settings);
    if (owner) owner.own.set(variable.name, { ...variable, value });
    else store(variable.name, { ...variable, value }, run);
  }
}

export function dropVariable({ name, ifExists }: DropVariable, run: StatementRun): void {
  const key = keyOf(name, run);
  if (run.state.catalog.variables.has(key)) return store(key, undefined, run);
  if (!ifExists)
    throw new SparkError('VARIABLE_NOT_FOUND', `There is no variable ${nameText(name)}.`);
}

/** Whether `SET key = value` names a variable, where it should name a setting. */
export function setsVariable(
  command: SetSetting,
  { environment }: StatementRun,
): command is SetSetting & { readonly key: string } {
  const { key, value } = command;
  return key !== undefined && value !== undefined && !!environment.findVariable(key.split('.'));
}

function keyOf(name: QualifiedName, { settings }: StatementRun): string {
  const key = variableName(name, settings);
  if (key !== undefined) return key;
  const message = `${nameText(name)} cannot name a variable. They all belong to system.session.`;
  throw new SparkError('UNRESOLVED_VARIABLE', message);
}

function requireVariable(name: QualifiedName, run: StatementRun): Variable {
  const found =
    run.inputs.locals?.find(name, run.settings) ??
    run.state.catalog.variables.get(keyOf(name, run));
  if (found) return found;
  const message = `There is no variable ${nameText(name)}. DECLARE it first.`;
  throw new SparkError('UNRESOLVED_VARIABLE', message);
}

function store(name: string, variable: Variable | undefined, { state }: StatementRun): void {
  state.catalog = { ...state.catalog, variables: state.catalog.variables.with(name, variable) };
}
