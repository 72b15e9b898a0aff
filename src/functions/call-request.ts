/** A call as the user wrote it, with its arguments resolved but not yet checked. */
import type { Span } from '../errors/span.js';
import type { Column, Expression, SortKey } from '../plan/expression.js';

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
}
