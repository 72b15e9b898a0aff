/**
 * MERGE is one join of the table and the source. A CASE picks each joined row's clause, and one more
 * for each column gives its new value. Rows that no clause takes are never written.
 */
import { SparkError } from '../../../errors/spark-error.js';
import {
  and,
  caseWhen,
  compare,
  define,
  FALSE,
  inList,
  isNull,
  literal,
  not,
  TRUE,
} from '../../../logical/build.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { isDeterministic } from '../../../logical/expression-tree.js';
import type { JoinType, LogicalPlan } from '../../../logical/logical.js';
import { sqlText } from '../../../logical/sql-text.js';
import { setting } from '../../../settings/settings.js';
import type { Term } from '../../../syntax/expression.js';
import type { Merge, MergeClause } from '../../../syntax/row-change.js';
import {
  definitionOf,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { isEnabled } from '../../../tables/delta/properties.js';
import { renamed } from '../../../tables/delta/renamed.js';
import type { RowAction } from '../../../tables/delta/row-write.js';
import { mergedSchema } from '../../../tables/delta/schema-merge.js';
import {
  type DataType,
  fieldNamed,
  INT,
  type StructType,
  structType,
} from '../../../types/data-type.js';
import type { Context } from '../../context.js';
import type { Namespace } from '../../namespace.js';
import { sidesAfter } from '../../relations/join-sides.js';
import { extended, type Resolved } from '../../resolved.js';
import { checkDistinctNames, namesOf } from '../column-names.js';
import { type Assigned, assignedRow, resolveAssignments } from './assignments.js';
import { converted, nullFor, valueType } from './convert.js';
import { type DeltaPlan, isComputed, storedRows } from './stored-rows.js';
import { actionOf, partitionFilter, resolveCondition, type Target } from './target.js';

interface ResolvedClause extends Pick<MergeClause, 'when' | 'action'> {
  readonly condition: Expression;
  readonly assigned: readonly Assigned[];
}

/** The number of a match that no clause takes. It still counts as a match. */
const NO_CLAUSE = -1;

/** Delta's names for the mistakes that it finds in the clauses. */
const CLAUSE_ERRORS = {
  UNRESOLVED_COLUMN: 'DELTA_MERGE_UNRESOLVED_EXPRESSION',
  UNSUPPORTED_EXPR_FOR_OPERATOR: 'DELTA_AGGREGATION_NOT_SUPPORTED',
} as const;

export function planMerge(command: Merge, target: Target, context: Context): DeltaPlan {
  const source = context.resolveRelation(command.source, context);
  try {
    return planWithSource(command, target, source, context);
  } catch (error) {
    throw renamed(error, CLAUSE_ERRORS);
  }
}

function planWithSource(
  command: Merge,
  target: Target,
  source: Resolved,
  context: Context,
): DeltaPlan {
  const { table } = target;
  const { environment, settings } = context;
  const on = condition(command.condition, target.names.concat(source.names), context, 'a join');
  const evolves =
    command.evolvesSchema || setting(settings, 'spark.databricks.delta.schema.autoMerge.enabled');
  const [targetNames, sourceNames] = sidesAfter('full', target.names, source.names);
  const inReach = {
    matched: targetNames.concat(sourceNames),
    notMatched: sourceNames,
    notMatchedBySource: targetNames,
  };
  const clauses = command.clauses.map((clause): ResolvedClause => {
    const { when, action, assignments } = clause;
    const isStar = action !== 'delete' && !assignments;
    return {
      when,
      action,
      condition: clause.condition ? condition(clause.condition, inReach[when], context) : TRUE,
      assigned: isStar
        ? starAssignments(target, sourceNames.columns, evolves, context)
        : resolveAssignments(assignments ?? [], target, inReach[when], context),
    };
  });
  const schema = evolves ? evolvedSchema(target, clauses) : target.definition.schema;
  const isEvolved = schema !== target.definition.schema;
  const stored = isEvolved
    ? storeDefinition({ ...target.definition, schema }, table.state)
    : storedDefinitionOf(table.state);
  const definition = isEvolved ? definitionOf(stored) : target.definition;
  const { fields } = definition.schema;

  const { plan, chosen, rowId } = joinedRows(target, source.plan, on, clauses);
  const how = { context: environment, fields: evolves ? 'lenient' : 'name' } as const;
  const previous = fields.map((field, at) => {
    const column = targetNames.columns.at(at);
    return column ? converted(column, field, how) : nullFor(field);
  });
  const rows = clauses.flatMap(({ action, assigned }, number) =>
    action === 'delete'
      ? []
      : [
          {
            number,
            row: assignedRow(
              assigned,
              fields,
              action === 'update' ? previous : undefined,
              how,
              context,
            ),
          },
        ],
  );
  const isAmong = (some: readonly { number: number }[]) =>
    some.length === 0
      ? FALSE
      : inList(
          chosen,
          some.map(({ number }) => literal(number, INT)),
        );
  const byClause = (
    cases: readonly (readonly [number, Expression])[],
    otherwise: Expression,
    type?: DataType,
  ) =>
    cases.length === 0
      ? otherwise
      : caseWhen(
          cases.map(([number, value]) => [compare('=', chosen, literal(number, INT)), value]),
          otherwise,
          type,
        );
  const action = byClause(
    clauses.map((clause, number) => [number, actionOf(rowActionOf(clause))]),
    actionOf('keep'),
  );
  const { input, ...checked } = storedRows(
    {
      input: plan,
      values: fields.map((field, at) =>
        byClause(
          rows.map(({ number, row }) => [number, row[at].value]),
          nullFor(field),
          valueType(field),
        ),
      ),
      omitted: fields.map((_, at) => isAmong(rows.filter(({ row }) => row[at].isOmitted))),
      isStored: isAmong(rows),
      trailing: [...rowId, action],
    },
    definition,
    context,
  );
  const [first, second] = clauses.filter(({ when }) => when === 'matched') as (
    ResolvedClause | undefined
  )[];
  const readsAll = clauses.some(({ when }) => when === 'notMatchedBySource');
  return {
    input,
    write: {
      ...checked,
      table,
      definition: stored,
      operation: { name: 'MERGE', parameters: parametersOf(on, clauses) },
      scanned: table.state.files,
      reads: partitionFilter(readsAll ? TRUE : on, target).test,
      allowsSeveralMatches: first?.action === 'delete' && first.condition === TRUE && !second,
    },
  };
}

/** The rows that a clause takes or that match, with the number of that clause. */
function joinedRows(
  target: Target,
  source: LogicalPlan,
  on: Expression,
  clauses: readonly ResolvedClause[],
) {
  const has = (kind: MergeClause['when']) => clauses.some(({ when }) => when === kind);
  const none = literal(null, INT);
  const choice = (kind: MergeClause['when'], otherwise: Expression) => {
    const cases = clauses.flatMap(({ when, condition: test }, number) =>
      when === kind ? [[test, literal(number, INT)] as const] : [],
    );
    return cases.length === 0 ? none : caseWhen(cases, otherwise);
  };
  const taken = (input: LogicalPlan, expression: Expression, rowId: readonly Expression[]) => {
    const chosen = define('clause', expression);
    const plan: LogicalPlan = {
      kind: 'filter',
      input: extended(input, [chosen]),
      condition: not(isNull(chosen.column)),
    };
    return { plan, chosen: chosen.column, rowId };
  };
  if (!has('matched') && !has('notMatchedBySource')) {
    const unmatched: LogicalPlan = {
      kind: 'join',
      type: 'anti',
      left: source,
      right: target.plan,
      condition: on,
    };
    return taken(unmatched, choice('notMatched', none), [none, none]);
  }
  const [keepsSource, keepsTarget] = [has('notMatched'), has('notMatchedBySource')];
  const type: JoinType = keepsSource
    ? keepsTarget
      ? 'full'
      : 'right'
    : keepsTarget
      ? 'left'
      : 'inner';
  const marker = define('fromSource', TRUE);
  const join: LogicalPlan = {
    kind: 'join',
    type,
    left: target.plan,
    right: extended(source, [marker]),
    condition: on,
  };
  const [position, file, fromSource] = [target.position, target.file, marker.column].map(
    (column): Column => ({ ...column, nullable: true }),
  );
  const chosen = caseWhen(
    [
      [and([keepsSource ? TRUE : FALSE, isNull(position)]), choice('notMatched', none)],
      [keepsTarget ? isNull(fromSource) : FALSE, choice('notMatchedBySource', none)],
    ],
    choice('matched', literal(NO_CLAUSE, INT)),
  );
  return taken(join, chosen, [position, file]);
}

function condition(term: Term, names: Namespace, context: Context, clause?: 'a join'): Expression {
  const resolved = resolveCondition(term, names, context, clause);
  if (isDeterministic(resolved)) return resolved;
  const message = `The conditions of MERGE must be deterministic, and ${sqlText(resolved)} is not.`;
  throw new SparkError('DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED', message, {
    span: term.span,
  });
}

/** `*` stands for the table's columns or, where the schema evolves, for the source's. */
function starAssignments(
  { definition }: Target,
  columns: readonly Column[],
  evolves: boolean,
  { settings }: Context,
): Assigned[] {
  const { fields } = definition.schema;
  const used = columns.filter(
    ({ name, type }) => fieldNamed(fields, name) ?? (evolves && type.kind !== 'void'),
  );
  checkDistinctNames(namesOf(used), settings);
  const lacking = fields.find((field) => !fieldNamed(used, field.name) && !isComputed(field));
  if (evolves || !lacking) return used.map((value) => ({ path: [value.name], value }));
  const message = `* needs the column \`${lacking.name}\`, and the source has only ${namesOf(columns).join(', ')}.`;
  throw new SparkError('DELTA_MERGE_UNRESOLVED_EXPRESSION', message);
}

function evolvedSchema({ definition }: Target, clauses: readonly ResolvedClause[]): StructType {
  const widens = isEnabled(definition.configuration, 'delta.enableTypeWidening');
  return clauses
    .flatMap(({ assigned }) => assigned)
    .reduce((schema, { path, value }) => {
      if (!value) return schema;
      const given = path.reduceRight(
        (type, name) => structType([{ name, type, nullable: true }]),
        value.type,
      );
      return mergedSchema(schema, given as StructType, {
        casts: true,
        widens: widens && value.kind === 'column',
      });
    }, definition.schema);
}

function rowActionOf({ when, action }: ResolvedClause): RowAction {
  return when === 'notMatchedBySource' && action !== 'insert' ? `${action}Unmatched` : action;
}

function parametersOf(on: Expression, clauses: readonly ResolvedClause[]) {
  const listed = (kind: MergeClause['when']) =>
    clauses
      .filter(({ when }) => when === kind)
      .map(({ condition: test, action }) => ({
        predicate: test === TRUE ? undefined : sqlText(test),
        actionType: action,
      }));
  return {
    predicate: [sqlText(on)],
    matchedPredicates: listed('matched'),
    notMatchedPredicates: listed('notMatched'),
    notMatchedBySourcePredicates: listed('notMatchedBySource'),
  };
}
