/** The top of every plan that writes to a Delta table: it completes each row, and checks it. */
import { SparkError } from '../../../errors/spark-error.js';
import { callFunction } from '../../../functions/resolve.js';
import * as build from '../../../logical/build.js';
import {
  and,
  caseWhen,
  compare,
  define,
  FALSE,
  literal,
  not,
  or,
  passThrough,
  TRUE,
} from '../../../logical/build.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { columnsIn } from '../../../logical/expression-tree.js';
import type { Definition as PlanDefinition, LogicalPlan } from '../../../logical/logical.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import type { Definition } from '../../../tables/delta/definition.js';
import { identityOf } from '../../../tables/delta/identity.js';
import type { RowWrite } from '../../../tables/delta/row-write.js';
import { BIGINT, type Field, INT, STRING } from '../../../types/data-type.js';
import { type Context, resolveIn, scopeOver } from '../../context.js';
import { NO_NAMES } from '../../namespace.js';
import { type Check, constraintCheck, resolveStored, tableChecks } from './checks.js';
import { converted, nullFor, valueType } from './convert.js';

export interface DeltaPlan {
  readonly input: LogicalPlan;
  readonly write: RowWrite;
}

export interface NewRows {
  readonly input: LogicalPlan;
  /** One for each of the table's columns, and of its type. */
  readonly values: readonly Expression[];
  /** For each of them, whether the row leaves it to the table, if it is generated or an identity. */
  readonly omitted: readonly Expression[];
  /** False for a row that only removes one. */
  readonly isStored?: Expression;
  /** They become the plan's last columns. */
  readonly trailing?: readonly Expression[];
  moreChecks?(columns: readonly Column[]): Check[];
}

export type StoredRows = Pick<DeltaPlan, 'input'> & Pick<RowWrite, 'checks' | 'identities'>;

export function generationOf({ metadata }: Field): string | undefined {
  return metadata?.['delta.generationExpression'] as string | undefined;
}

export function isComputed(field: Field): boolean {
  return generationOf(field) !== undefined || identityOf(field) !== undefined;
}

/** For a row that gives the column no value. */
export function defaultOf(field: Field, context: Context): Expression {
  const text = field.metadata?.CURRENT_DEFAULT;
  if (typeof text !== 'string') return nullFor(field);
  const value = resolveIn(
    parseNamedTerm(text, context.settings),
    scopeOver(NO_NAMES, 'VALUES', context),
  );
  return converted(value, field, { context: context.environment, fields: 'position' });
}

export function checkTakesValue(field: Field): void {
  if (identityOf(field)?.allowsExplicit !== false) return;
  const message = `The table generates \`${field.name}\` itself. Leave that column out.`;
  throw new SparkError('DELTA_IDENTITY_COLUMNS_EXPLICIT_INSERT_NOT_SUPPORTED', message);
}

export function storedRows(rows: NewRows, definition: Definition, context: Context): StoredRows {
  const { fields } = definition.schema;
  const columnFor = (field: Field, expression: Expression): PlanDefinition => ({
    column: build.newColumn(field.name, valueType(field), true),
    expression,
  });
  const given = fields.map((field, at) => {
    const isFolderName =
      field.type.kind === 'string' && definition.partitionedBy.includes(field.name);
    return columnFor(field, isFolderName ? nullIfEmpty(rows.values[at]) : rows.values[at]);
  });
  const omitted = new Map(
    fields.flatMap((field, at) =>
      isComputed(field) ? [[field, define('omitted', rows.omitted[at])] as const] : [],
    ),
  );
  const counted = new Map(
    fields.flatMap((field, at) => {
      const next = nextIdentity(field, context);
      return next
        ? [
            [
              field,
              define('identity', caseWhen([[rows.omitted[at], next]], literal(null, BIGINT))),
            ] as const,
          ]
        : [];
    }),
  );
  const isStored = define('isStored', rows.isStored ?? TRUE);
  const trailing = [...counted.values(), ...(rows.trailing ?? []).map((it) => define('row', it))];
  const first = project(rows.input, [...given, ...omitted.values(), isStored, ...trailing]);

  const givenColumns = given.map(({ column }) => column);
  const completed = fields.map((field, at) => {
    const flag = omitted.get(field)?.column;
    if (!flag) return passThrough(givenColumns[at]);
    const computed = counted.get(field)?.column ?? generated(field, fields, givenColumns, context);
    return columnFor(field, caseWhen([[flag, computed]], givenColumns[at]));
  });
  const second = project(first, [
    ...completed,
    ...outputOf(first).slice(fields.length).map(passThrough),
  ]);

  const columns = completed.map(({ column }) => column);
  const checks = [
    ...(rows.moreChecks?.(columns) ?? []),
    ...tableChecks(definition, columns, context),
    ...fields.flatMap((field, at) => {
      const [text, flag] = [generationOf(field), omitted.get(field)?.column];
      if (text === undefined || !flag) return [];
      const agrees = compare('<=>', columns[at], generated(field, fields, columns, context));
      return constraintCheck(
        `that \`${field.name}\` is ${text}`,
        or([flag, agrees]),
        columns,
        context,
      );
    }),
  ];
  const none = literal(null, INT);
  const failures = checks.map(
    ({ condition }, at) =>
      [and([isStored.column, not(compare('<=>', condition, TRUE))]), literal(at, INT)] as const,
  );
  const failure = define('failure', failures.length > 0 ? caseWhen(failures, none) : none);
  return {
    input: project(second, [
      ...columns.map(passThrough),
      failure,
      ...trailing.map(({ column }) => passThrough(column)),
    ]),
    checks: checks.map((check) => (row) => check.error(row)),
    identities: [...counted.keys()].map(({ name }) => name),
  };
}

/** Refuses a definition whose constraints, defaults or generated columns do not resolve. */
export function checkExpressions(definition: Definition, context: Context): void {
  const { fields } = definition.schema;
  const wrong = fields.find(
    (field) =>
      identityOf(field) &&
      (field.type.kind !== 'bigint' || definition.partitionedBy.includes(field.name)),
  );
  if (wrong) {
    const message = `The identity column \`${wrong.name}\` must be a BIGINT, and no partition column.`;
    throw new SparkError('DELTA_IDENTITY_COLUMNS_UNSUPPORTED_DATA_TYPE', message);
  }
  const input: LogicalPlan = { kind: 'values', columns: [], rows: [] };
  const values = fields.map((field) => defaultOf(field, context));
  storedRows({ input, values, omitted: fields.map(() => FALSE) }, definition, context);
}

function project(input: LogicalPlan, definitions: readonly PlanDefinition[]): LogicalPlan {
  return { kind: 'project', input, definitions };
}

function generated(
  field: Field,
  fields: readonly Field[],
  columns: readonly Column[],
  context: Context,
): Expression {
  const value = resolveStored(generationOf(field) ?? '', columns, context);
  const read = columnsIn([value]).map(({ id }) => id);
  if (fields.some((other, at) => isComputed(other) && read.includes(columns[at].id))) {
    const message = `The generated column \`${field.name}\` cannot read a column that is generated too.`;
    throw new SparkError('DELTA_INVALID_GENERATED_COLUMN_REFERENCES', message);
  }
  return converted(value, field, { context: context.environment, fields: 'position' });
}

function nextIdentity(field: Field, { environment }: Context): Expression | undefined {
  const identity = identityOf(field);
  if (!identity) return undefined;
  const count = callFunction('monotonically_increasing_id', [], environment);
  const offset = callFunction('*', [count, literal(identity.step, BIGINT)], environment);
  return callFunction('+', [literal(identity.next, BIGINT), offset], environment);
}

/** A partition has no name for the empty string. */
function nullIfEmpty(text: Expression): Expression {
  return caseWhen([[compare('=', text, literal('', STRING)), literal(null, STRING)]], text);
}
