/** What CREATE FUNCTION checks of a SQL function's parameters and body. */
import type { Environment, SqlFunction } from '../../catalog/environment.js';
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import { withLibraries } from '../../functions/library.js';
import { repeatedIn } from '../../parser/terms.js';
import { foldName } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import { subqueriesIn } from '../columns.js';
import type { Context } from '../context.js';
import { quoted } from '../namespace.js';
import { rootContext } from '../root-context.js';
import { surveyOf } from '../survey.js';
import { bodyScope, converted, defaultOf } from './parameters.js';
import { resolveScalarBody } from './scalar.js';
import { resolveTableBody } from './table.js';

/** Gives the function with the type or the columns of its result, where it declared none. */
export async function checkSqlFunction(
  routine: SqlFunction,
  environment: Environment,
): Promise<SqlFunction> {
  const survey = await surveyOf(routine, environment);
  return withLibraries(() => {
    const context = rootContext(environment, survey);
    rejectRepeats(routine.parameters, 'DUPLICATE_ROUTINE_PARAMETER_NAMES', context);
    checkDefaults(routine, context);
    return { ...routine, body: typedBody(routine, context) };
  });
}

function typedBody(routine: SqlFunction, context: Context): SqlFunction['body'] {
  const { body } = routine;
  const scope = bodyScope(routine, context);
  if (body.kind === 'scalar') {
    const { type } = resolveScalarBody(routine, scope);
    return { ...body, type: body.type ?? type };
  }
  rejectRepeats(body.columns ?? [], 'DUPLICATE_ROUTINE_RETURNS_COLUMNS', context);
  const { columns } = resolveTableBody(routine, scope).names;
  const inferred = columns.map(({ name, type }) => ({ name, type, nullable: true }));
  return { ...body, columns: body.columns ?? inferred };
}

function checkDefaults(routine: SqlFunction, context: Context): void {
  let follows = false;
  for (const { name, type, default: term } of routine.parameters) {
    if (!term && follows) {
      throw new SparkError(
        'USER_DEFINED_FUNCTIONS.NOT_A_VALID_DEFAULT_PARAMETER_POSITION',
        `${quoted(name)} follows a parameter with a default, and so needs one too.`,
      );
    }
    if (!term) continue;
    follows = true;
    if (subqueriesIn(converted(defaultOf(term, routine, context), type, context)).length > 0) {
      const message = `The default of ${quoted(name)} cannot hold a subquery.`;
      throw new SparkError('USER_DEFINED_FUNCTIONS.NOT_A_VALID_DEFAULT_EXPRESSION', message);
    }
  }
}

function rejectRepeats(fields: readonly Field[], condition: Condition, context: Context): void {
  const repeated = repeatedIn(fields, ({ name }) => foldName(name, context.settings));
  if (repeated) throw new SparkError(condition, `${quoted(repeated.name)} is declared twice.`);
}
