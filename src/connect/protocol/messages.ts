/**
 * Builders for the generated messages that are one choice among many. Each builds one level, from
 * parts that are messages already, so a plan of any depth is built without recursion.
 */
import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { type Expression, ExpressionSchema } from './generated/spark/connect/expressions_pb.js';
import { type Relation, RelationSchema } from './generated/spark/connect/relations_pb.js';

export type RelationMessage = Relation;
export type ExpressionMessage = Expression;

/** The values of a `oneof`, by the names of its cases. */
export type Choices<Oneof> = {
  [Choice in Extract<Oneof, { case: string; value: unknown }> as Choice['case']]: Choice['value'];
};

/** The value of a `oneof`, if it has that case. */
export function chosen<
  Oneof extends { case?: string; value?: unknown },
  Kind extends keyof Choices<Oneof>,
>(oneof: Oneof, kind: Kind): Choices<Oneof>[Kind] | undefined {
  return oneof.case === kind ? (oneof.value as Choices<Oneof>[Kind]) : undefined;
}

type RelationChoice = MessageInitShape<typeof RelationSchema>['relType'];
type ExpressionChoice = MessageInitShape<typeof ExpressionSchema>['exprType'];

export function relationMessage<Kind extends keyof Choices<RelationChoice>>(
  kind: Kind,
  value: Choices<RelationChoice>[Kind],
): RelationMessage {
  return create(RelationSchema, { relType: { case: kind, value } as RelationChoice });
}

export function expressionMessage<Kind extends keyof Choices<ExpressionChoice>>(
  kind: Kind,
  value: Choices<ExpressionChoice>[Kind],
): ExpressionMessage {
  return create(ExpressionSchema, { exprType: { case: kind, value } as ExpressionChoice });
}
