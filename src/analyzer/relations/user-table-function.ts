/** A call of a user's table function: an array of rows for each row of its input, which is then unnested. */
import { SparkError } from '../../errors/spark-error.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { callFunction } from '../../functions/resolve.js';
import { define, newColumn } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { Expression, GeneratorCall } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { Term } from '../../syntax/expression.js';
import type { FunctionRelation } from '../../syntax/relation.js';
import type { TableShape, UserScalar, UserTable } from '../../syntax/user-function.js';
import { arrayType } from '../../types/data-type.js';
import { resolveIn, type Scope, scopeOver } from '../context.js';
import { Namespace } from '../namespace.js';
import type { Resolved } from '../resolved.js';

/** `scope` is that of the arguments, and `input` is the table, or else one row. */
export function resolveUserTableFunction(
  user: UserTable,
  { call, table, partitioning }: FunctionRelation,
  input: Resolved,
  scope: Scope,
): Resolved {
  const { context } = scope;
  const written = [
    ...call.arguments.map((value) => ({ name: undefined, value })),
    ...(call.namedArguments ?? []),
  ];
  const given = written.map(({ name, value }) => ({
    name,
    isTable: table !== undefined && isWholeRow(value),
    expression: resolveIn(value, scope),
  }));
  const shape = user.shapeOf(
    given.map(({ name, isTable, expression }) => ({
      name,
      isTable,
      type: expression.type,
      value: !isTable && isConstant(expression) ? evaluateConstant(expression) : undefined,
    })),
  );
  if (partitioning && shape.partitionBy.length > 0) {
    const message = `${user.name} says how its table is partitioned, so the call must not.`;
    throw new SparkError('TABLE_VALUED_FUNCTION_REQUIRED_METADATA_INCOMPATIBLE_WITH_CALL', message);
  }
  const ofRows = scopeOver(input.names, 'a table function', context);
  const { partitionBy, orderBy } = partitioning ?? shape;
  const keys = partitionBy.map((term) => resolveIn(term, ofRows));
  const order = [
    ...keys.map((expression) => ({ expression, ascending: true, nullsFirst: true })),
    ...orderBy.map(({ term, ascending, nullsFirst }) => ({
      expression: resolveIn(term, ofRows),
      ascending,
      nullsFirst,
    })),
  ];
  const selected: Term = {
    kind: 'call',
    name: ['struct'],
    operator: true,
    arguments: shape.select,
  };
  const operands = given.map(({ isTable, expression }) =>
    isTable && shape.select.length > 0 ? resolveIn(selected, ofRows) : expression,
  );
  const sorted: LogicalPlan =
    order.length > 0 ? { kind: 'sort', input: input.plan, keys: order } : input.plan;
  const rows = define('rows', rowsCall(user, shape, [...operands, ...keys], table !== undefined));
  const columns = shape.schema.fields.map(({ name, type }) => newColumn(name, type, true));
  const plan: LogicalPlan = {
    kind: 'generate',
    input: { kind: 'project', input: sorted, definitions: [rows] },
    generator: callFunction('inline', [rows.column], context.environment) as GeneratorCall,
    columns,
    outer: false,
  };
  return { plan, names: Namespace.of(columns) };
}

function isWholeRow(term: Term): boolean {
  return term.kind === 'call' && term.name[0] === 'struct' && term.arguments[0]?.kind === 'star';
}

/** A function that takes a table has state, so it must see all the rows, in their order. */
function rowsCall(
  { name }: UserTable,
  { schema, bind }: TableShape,
  operands: Expression[],
  takesTable: boolean,
): Expression {
  const type = arrayType(schema);
  const user: UserScalar = {
    kind: 'scalar',
    name,
    returnType: type,
    deterministic: !takesTable,
    bind,
  };
  const body = bind(operands.map((operand) => operand.type));
  return { kind: 'userCall', name, user, ...body, type, nullable: true, arguments: operands };
}
