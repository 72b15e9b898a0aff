/** The commands that are SQL's statements in another form. */
import { notImplemented } from '../../errors/spark-error.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { runCommand } from '../../session/commands/index.js';
import { frameOf } from '../../session/session.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Assignment, MergeClause } from '../../syntax/row-change.js';
import type { Statement } from '../../syntax/statement.js';
import {
  type MergeIntoTableCommand,
  type WriteOperationV2,
  WriteOperationV2_Mode as Mode,
} from '../protocol/generated/spark/connect/commands_pb.js';
import { MergeAction_ActionType as ActionType } from '../protocol/generated/spark/connect/expressions_pb.js';
import { chosen, type ExpressionMessage } from '../protocol/messages.js';
import { invalidPlan, required } from './failures.js';
import { operandIn } from './translate/expressions.js';
import type { Translation } from './translate/translation.js';

const MERGE_ACTIONS: Partial<Record<ActionType, MergeClause['action']>> = {
  [ActionType.DELETE]: 'delete',
  [ActionType.INSERT]: 'insert',
  [ActionType.INSERT_STAR]: 'insert',
  [ActionType.UPDATE]: 'update',
  [ActionType.UPDATE_STAR]: 'update',
};

/** Gives its output. */
export async function runStatement(statement: Statement, translation: Translation): Promise<Relation> {
  await translation.observe();
  const { session, options } = translation;
  const command = statement as Parameters<typeof runCommand>[0];
  return session.engine.command((run) => runCommand(command, run), options).watch();
}

/** `df.writeTo(…)`. */
export async function writeTo(message: WriteOperationV2, translation: Translation): Promise<Statement> {
  const { mode, provider, clusteringColumns, tableProperties: properties } = message;
  const name = parseQualifiedName(message.tableName, translation.settings);
  const query = await frameOf((await translation.frame(message.input)).definition);
  const options = Object.fromEntries(
    Object.entries(message.options).map(([key, value]) => [key.toLowerCase(), value]),
  );
  const insert = { kind: 'insert', table: name, partition: [], byName: true, options, query } as const;
  switch (mode) {
    case Mode.APPEND:
      return { ...insert, overwrite: false };
    case Mode.OVERWRITE:
      return { ...insert, overwrite: true, replaceWhere: operandIn(message.overwriteCondition, translation) };
    case Mode.OVERWRITE_PARTITIONS:
      return { ...insert, overwrite: true, options: { ...options, partitionoverwritemode: 'dynamic' } };
    case Mode.CREATE:
    case Mode.REPLACE:
    case Mode.CREATE_OR_REPLACE:
      return {
        kind: 'createTable',
        name,
        onConflict: mode === Mode.CREATE ? 'fail' : 'replace',
        mustExist: mode === Mode.REPLACE,
        format: provider?.toLowerCase(),
        options,
        partitionedBy: message.partitioningColumns.map((key) => partitionColumn(operandIn(key, translation))),
        clusteredBy: clusteringColumns.length > 0 ? clusteringColumns : undefined,
        properties,
        query,
      };
    default:
      throw invalidPlan('A write lacks its mode.');
  }
}

function partitionColumn(term: Term): string {
  if (term.kind === 'name' && term.parts.length === 1) return term.parts[0];
  throw notImplemented('partitioning by a transform');
}

/** `df.mergeInto(…)`. */
export async function mergeInto(message: MergeIntoTableCommand, translation: Translation): Promise<Statement> {
  const source = await frameOf((await translation.frame(message.sourceTablePlan)).definition);
  const clausesOf = (when: MergeClause['when'], actions: readonly ExpressionMessage[]) =>
    actions.map(({ exprType }): MergeClause => {
      const { actionType, condition, assignments } = required(chosen(exprType, 'mergeAction'), 'an action');
      const isListed = actionType === ActionType.INSERT || actionType === ActionType.UPDATE;
      return {
        when,
        action: required(MERGE_ACTIONS[actionType], 'an action'),
        condition: conditionIn(condition, translation),
        assignments: isListed
          ? assignments.map(({ key, value }) => assignmentIn(key, value, translation))
          : undefined,
      };
    });
  return {
    kind: 'merge',
    table: parseQualifiedName(message.targetTableName, translation.settings),
    source,
    condition: operandIn(message.mergeCondition, translation),
    clauses: [
      ...clausesOf('matched', message.matchActions),
      ...clausesOf('notMatched', message.notMatchedActions),
      ...clausesOf('notMatchedBySource', message.notMatchedBySourceActions),
    ],
    evolvesSchema: message.withSchemaEvolution,
  };
}

export function conditionIn(message: ExpressionMessage | undefined, translation: Translation) {
  return message && operandIn(message, translation);
}

export function assignmentIn(
  key: ExpressionMessage | undefined,
  value: ExpressionMessage | undefined,
  translation: Translation,
): Assignment {
  const column = operandIn(key, translation);
  if (column.kind !== 'name') throw invalidPlan('Only a column or a field can be assigned to.');
  return { column: column.parts, value: operandIn(value, translation) };
}
