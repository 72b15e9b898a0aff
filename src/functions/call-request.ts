/** A call as the user wrote it, with its arguments resolved but not yet checked. */
import type { Span } from '../errors/span.js';
import type { Column, Expression, Lambda, SortKey } from '../logical/expression.js';

/** A lambda whose body waits for the types of its parameters, which only the function knows. */
export interface PendingLambda {
  readonly kind: 'pendingLambda';
  readonly parameterNames: readonly string[];
  resolve(parameters: readonly Column[]): Expression;
}

export interface CallRequest {
  readonly name: string;
  readonly arguments: readonly (Expression | PendingLambda)[];
  readonly namedArguments?: readonly { readonly name: string; readonly value: Expression }[];
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  readonly filter?: Expression;
  readonly withinGroup?: readonly SortKey[];
  readonly span?: Span;
  /** For a call that a rewrite makes: the name that the user wrote, which messages then show. */
  readonly writtenName?: string;
}

export function lambdaOf(parameters: readonly Column[], body: Expression): Lambda {
  const { type, nullable } = body;
  return { kind: 'lambda', parameters, type, nullable, arguments: [body] };
}
