/** Turns resolved calls, which hold no code, into the bodies that run them. */
import { internalError } from '../errors/spark-error.js';
import type { AggregateCall, BuiltInCall, Expression } from '../logical/expression.js';
import type { Ordering } from '../syntax/expression.js';
import { withFields } from '../syntax/with-fields.js';
import { BOOLEAN, isNested } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { fieldVector } from '../vector/list.js';
import { constantVector, numberVector, type Vector } from '../vector/vector.js';
import { declareUserAggregate } from './aggregate/user.js';
import { bindComparison, bindMembership } from './bind-comparison.js';
import { bindCast } from './cast/cast.js';
import { bindVectorCast } from './cast/vectors.js';
import type {
  AggregateFunction,
  BoundCall,
  CallSite,
  FunctionDeclaration,
  Implementation,
  VectorBody,
} from './declaration.js';
import { findFunction } from './registry.js';
import { claimingRoomForParts } from './size-limit.js';

/** A body as the engine calls it. Declarations say which types its arguments really have. */
export type Invocable<Result = Value> = (...values: Value[]) => Result;

/** An expression that evaluates its operands and then calls one body. */
export interface EvaluationStep extends Implementation {
  readonly operands: readonly Expression[];
  readonly acceptsNulls: boolean;
  readonly evaluatesBackward?: boolean;
}

export type CallParts = Pick<BuiltInCall, 'name' | 'arguments' | 'settings'> & {
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  readonly orderings?: readonly Ordering[];
};

type ConstantOf = (expression: Expression) => Value | undefined;

export function describeCall(call: CallParts, constantOf: ConstantOf): CallSite {
  return {
    name: call.name,
    arguments: call.arguments,
    types: call.arguments.map((argument) => argument.type),
    settings: call.settings,
    constant: (index) =>
      index < call.arguments.length ? constantOf(call.arguments[index]) : undefined,
    distinct: call.distinct ?? false,
    ignoreNulls: call.ignoreNulls ?? false,
    orderings: call.orderings ?? [],
  };
}

export function boundCall(call: BuiltInCall, constantOf: ConstantOf): BoundCall {
  return withFields(describeCall(call, constantOf), { type: call.type });
}

export function calledDeclaration<Kind extends FunctionDeclaration['kind']>(
  { name }: BuiltInCall,
  kind: Kind,
): Extract<FunctionDeclaration, { kind: Kind }> {
  const declaration = findFunction(name);
  if (declaration?.kind !== kind) throw internalError(`There is no ${kind} function ${name}.`);
  return declaration as Extract<FunctionDeclaration, { kind: Kind }>;
}

export function aggregateOf(call: AggregateCall): AggregateFunction {
  return call.user ? declareUserAggregate(call.user) : calledDeclaration(call, 'aggregate');
}

export function bindStep(expression: Expression, constantOf: ConstantOf): EvaluationStep {
  const operands = expression.arguments;
  switch (expression.kind) {
    case 'call': {
      const declaration = calledDeclaration(expression, 'scalar');
      const { bind, acceptsNulls = false, evaluatesBackward, takesTextApart } = declaration;
      const bound = bind(boundCall(expression, constantOf));
      const bodies = typeof bound === 'function' ? { body: bound } : bound;
      const body = takesTextApart ? claimingRoomForParts(bodies.body) : bodies.body;
      return withFields(bodies, { body, operands, acceptsNulls, evaluatesBackward });
    }
    case 'cast': {
      const { type, mode, settings } = expression;
      return withFields(bindCast(operands[0].type, type, mode, settings), {
        operands,
        acceptsNulls: false,
      });
    }
    case 'userCall':
      return { body: expression.body, operands, acceptsNulls: true };
    case 'comparison':
      return bindComparison(expression);
    case 'in':
      return bindMembership(expression);
    case 'not':
      return { body: (value: boolean) => !value, operands, acceptsNulls: false };
    case 'isNull':
      return { body: (value: Value) => value === null, operands, acceptsNulls: true };
    case 'field': {
      const { index } = expression;
      return { body: (struct: readonly Value[]) => struct[index], operands, acceptsNulls: false };
    }
    default:
      throw internalError(`A ${expression.kind} expression cannot be evaluated in this place.`);
  }
}

/** The shortcut over whole columns, if the expression has one. */
export function bindVectorStep(
  expression: Expression,
  constantOf: ConstantOf,
): VectorBody | undefined {
  switch (expression.kind) {
    case 'call':
      return calledDeclaration(expression, 'scalar').bindVectors?.(
        boundCall(expression, constantOf),
      );
    case 'cast':
      return bindVectorCast(expression);
    case 'field':
      return (structs: Vector) => fieldVector(structs, expression.index);
    case 'isNull':
      return isNested(expression.arguments[0].type) ? nullsOf : undefined;
    default:
      return undefined;
  }
}

function nullsOf(vector: Vector): Vector {
  if (vector.form === 'constant' || vector.validity === null) {
    const isNull = vector.form === 'constant' && vector.value === null;
    return constantVector(BOOLEAN, isNull, vector.length);
  }
  return numberVector(
    BOOLEAN,
    vector.validity.map((isValid) => 1 - isValid),
    null,
  );
}
