import { checkSqlFunction } from '../../analyzer/routines/define.js';
import {
  type Catalog,
  dependenciesOf,
  functionNamed,
  requireDatabase,
  sqlFunctionNamed,
  withoutFunction,
  withSqlFunction,
} from '../../catalog/catalog.js';
import { isBuiltIn } from '../../catalog/catalog-environment.js';
import type { StoredFunction } from '../../catalog/entries.js';
import { databaseOf, fullName, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { CreateFunction, DropFunction } from '../../syntax/statement.js';
import { typeName } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { checkAllPermanent } from './create-view.js';

export async function createFunction(command: CreateFunction, run: StatementRun): Promise<void> {
  const { environment, state } = run;
  const { isTemporary, onConflict, parameters, bodyText, comment, dataAccess } = command;
  const name = fullName(command.name, isTemporary ? 'temporary' : 'permanent', environment);
  const database = databaseOf(name);
  if (database !== undefined) requireDatabase(state.catalog, database);
  checkSignature(command);
  const declared = { kind: 'sqlFunction', name, parameters, body: command.body } as const;
  const { body } = await checkSqlFunction(declared, environment);
  const { origin } = environment;
  const created = { ...declared, body, bodyText, comment, dataAccess, origin };
  checkDependencies(created, state.catalog);
  if (!isTemporary) checkAllPermanent(origin.references, 'function');

  if (onConflict !== 'replace' && (isDefined(name, state.catalog) || namesBuiltIn(name))) {
    if (onConflict === 'ignore') return;
    const message = `The function ${nameText(name)} already exists. Drop it, choose another name, or add OR REPLACE.`;
    throw new SparkError('ROUTINE_ALREADY_EXISTS', message);
  }
  state.catalog = withSqlFunction(state.catalog, created);
}

export function dropFunction(command: DropFunction, { environment, state }: StatementRun): void {
  const { name: written, isTemporary, ifExists } = command;
  if (isTemporary && written.length > 1) {
    const message = 'A temporary function belongs to no database: use a plain name.';
    throw new SparkError('INVALID_SQL_SYNTAX.MULTI_PART_NAME', message);
  }
  const isOfSession = isDefined(written, state.catalog) && written.length === 1;
  if (isTemporary ? !isOfSession && namesBuiltIn(written) : isOfSession || namesBuiltIn(written)) {
    const advice = isOfSession ? 'is temporary. Use DROP TEMPORARY FUNCTION' : 'is built in';
    throw new SparkError('INVALID_QUERY', `The function ${nameText(written)} ${advice}.`);
  }
  const name = isTemporary ? written : fullName(written, 'permanent', environment);
  if (isDefined(name, state.catalog)) state.catalog = withoutFunction(state.catalog, name);
  else if (!ifExists) throw noFunction(name, isTemporary);
}

export function noFunction(name: QualifiedName, isTemporary = false): SparkError {
  const condition = isTemporary ? 'ROUTINE_NOT_FOUND' : 'UNRESOLVED_ROUTINE';
  return new SparkError(condition, `There is no function ${nameText(name)}.`);
}

function isDefined(name: QualifiedName, catalog: Catalog): boolean {
  return (functionNamed(catalog, name) ?? sqlFunctionNamed(catalog, name)) !== undefined;
}

function namesBuiltIn(name: QualifiedName): boolean {
  return name.length === 1 && isBuiltIn(name[0]);
}

function checkSignature({ parameters, body }: CreateFunction): void {
  const fields = [...parameters, ...(body.kind === 'table' ? (body.columns ?? []) : [])];
  const notNull = fields.find(({ nullable }) => !nullable);
  if (notNull) {
    const condition = 'USER_DEFINED_FUNCTIONS.NOT_NULL_ON_FUNCTION_PARAMETERS';
    throw new SparkError(condition, `\`${notNull.name}\` of a function cannot be NOT NULL.`);
  }
  const types = [...fields, ...(body.kind === 'scalar' ? [body] : [])].map(({ type }) => type);
  if (types.some((type) => type && typeName(type) !== typeName(type, false))) {
    const message = 'CHAR and VARCHAR are for the columns of tables. Use STRING.';
    throw new SparkError('UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING', message);
  }
}

function checkDependencies({ name, origin, dataAccess }: StoredFunction, catalog: Catalog): void {
  const dependencies = dependenciesOf(catalog, origin.references);
  const replaced = sqlFunctionNamed(catalog, name);
  if (replaced && dependencies.has(replaced)) {
    const message = `The function ${nameText(name)} would call itself.`;
    throw new SparkError('CYCLIC_FUNCTION_REFERENCE', message);
  }
  const readsData = [...dependencies].some(
    (used) =>
      'properties' in used || ('dataAccess' in used && used.dataAccess === 'READS SQL DATA'),
  );
  if (readsData && dataAccess === 'CONTAINS SQL') {
    const message = 'This function reads a table or a view. Declare it READS SQL DATA.';
    throw new SparkError('INVALID_SQL_FUNCTION_DATA_ACCESS', message);
  }
}
