/** Calls of table functions, one of whose arguments may be a DataFrame. */
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { CallTerm } from '../../../syntax/expression.js';
import {
  type SubqueryExpression,
  SubqueryExpression_SubqueryType as SubqueryType,
} from '../../protocol/generated/spark/connect/expressions_pb.js';
import type {
  CommonInlineUserDefinedTableFunction,
  UnresolvedTableValuedFunction,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import { chosen, type ExpressionMessage, expressionMessage } from '../../protocol/messages.js';
import { pythonTableFunction } from '../udf/table.js';
import { callWith } from './calls.js';
import { argumentsIn, operandIn, sortKeyIn } from './expressions.js';
import type { Translation } from './translation.js';

const WHOLE_ROW = expressionMessage('unresolvedFunction', {
  functionName: 'struct',
  arguments: [expressionMessage('unresolvedStar', {})],
});

export function tableFunction(
  message: UnresolvedTableValuedFunction | CommonInlineUserDefinedTableFunction,
  translation: Translation,
): DataFrame {
  const tables: SubqueryExpression[] = [];
  const withRows = (argument: ExpressionMessage): ExpressionMessage => {
    const named = chosen(argument.exprType, 'namedArgumentExpression');
    if (named?.value) {
      return expressionMessage('namedArgumentExpression', {
        ...named,
        value: withRows(named.value),
      });
    }
    const subquery = chosen(argument.exprType, 'subqueryExpression');
    if (subquery?.subqueryType !== SubqueryType.TABLE_ARG) return argument;
    tables.push(subquery);
    return WHOLE_ROW;
  };
  const given = argumentsIn(message.arguments.map(withRows), translation);
  const user =
    'function' in message ? pythonTableFunction(message, translation.session) : undefined;
  const call: CallTerm = { ...callWith([message.functionName], given), user };
  if (tables.length === 0) return translation.define({ kind: 'function', call });
  if (tables.length > 1) {
    const problem = `${message.functionName} can take only one table.`;
    throw new SparkError('TABLE_VALUED_FUNCTION_TOO_MANY_TABLE_ARGUMENTS', problem);
  }
  const [{ planId, tableArgOptions: options }] = tables;
  const { partitionSpec = [], orderSpec = [], withSinglePartition } = options ?? {};
  const partitioning = {
    partitionBy: partitionSpec.map((key) => operandIn(key, translation)),
    orderBy: orderSpec.map((key) => sortKeyIn(key, translation)),
  };
  return translation.define({
    kind: 'function',
    call,
    table: translation.reference(planId),
    partitioning: withSinglePartition || partitionSpec.length > 0 ? partitioning : undefined,
  });
}
