/** The commands that are SQL's statements in another form. */
import { parseQualifiedName } from '../../parser/parse.js';
import { runCommand } from '../../session/commands/index.js';
import { frameOf } from '../../session/session.js';
import type { Relation } from '../../syntax/relation.js';
import type { Assignment, MergeClause } from '../../syntax/row-change.js';
import type { Statement } from '../../syntax/statement.js';
import type { MergeIntoTableCommand } from '../protocol/generated/spark/connect/commands_pb.js';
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
export async function runStatement(
  statement: Statement,
  translation: Translation,
): Promise<Relation> {
  await translation.observe();
  const { session, options } = translation;
  const command = statement as Parameters<typeof runCommand>[0];
  return session.engine.command((run) => runCommand(command, run), options).watch();
}

/** `df.mergeInto(…)`. */
export async function mergeInto(
  message: MergeIntoTableCommand,
  translation: Translation,
): Promise<Statement> {
  const source = await frameOf((await translation.frame(message.sourceTablePlan)).definition);
  const clausesOf = (when: MergeClause['when'], actions: readonly ExpressionMessage[]) =>
    actions.map(({ exprType }): MergeClause => {
      const { actionType, condition, assignments } = required(
        chosen(exprType, 'mergeAction'),
        'an action',
      );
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
