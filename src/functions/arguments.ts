/** Matches a call's arguments to a declaration's parameters: count, names, lambdas and types. */
import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import { newColumn } from '../logical/build.js';
import { isConstant } from '../logical/expression-tree.js';
import type { Column, Expression } from '../logical/expression.js';
import { sqlText } from '../logical/sql-text.js';
import { withFields } from '../syntax/with-fields.js';
import { foldName, type Settings } from '../settings/settings.js';
import { type CallRequest, lambdaOf, type PendingLambda } from './call-request.js';
import { requireType } from './coercion/implicit.js';
import type { FunctionDeclaration, Parameter } from './declaration.js';

type Written = Expression | PendingLambda;

/** The function that is being called, under the name that messages give it. */
export interface Callee {
  readonly name: string;
  readonly declaration: FunctionDeclaration;
  readonly settings: Settings;
}

/** The arguments in the order of the parameters, with defaults filled in and lambdas resolved. */
export function arrangeArguments(callee: Callee, request: CallRequest): Expression[] {
  // Spark matches such a function's arguments by name even when none is named.
  const written =
    request.namedArguments?.length || callee.declaration.acceptsNamedArguments
      ? placeNamedArguments(callee, request)
      : request.arguments;
  checkCount(callee, written.length);
  const operands: Expression[] = [];
  for (const operand of written) operands.push(resolveIfLambda(callee, operand, operands));
  for (const parameter of callee.declaration.parameters.slice(operands.length)) {
    if (!parameter.default) break;
    operands.push(parameter.default);
  }
  return operands;
}

/** Each argument, cast to the type of its parameter. */
export function fitArguments(callee: Callee, operands: readonly Expression[]): Expression[] {
  return operands.map((operand, index) => {
    const parameter = parameterAt(callee.declaration, index);
    if (!parameter) return operand;
    if (parameter.constant && !isConstant(operand)) {
      throw new SparkError(
        'DATATYPE_MISMATCH.NON_FOLDABLE_INPUT',
        `\`${callee.name}\` needs a constant for ${parameter.name}, not "${sqlText(operand)}".`,
      );
    }
    const fit = (values: readonly Expression[]): Expression =>
      requireType(
        withFields(callee, { arguments: values }),
        index,
        parameter.type,
        parameter.strict,
      );
    return operand.kind === 'lambda'
      ? lambdaOf(operand.parameters, fit(operands.with(index, operand.arguments[0])))
      : fit(operands);
  });
}

function parameterAt({ parameters }: FunctionDeclaration, index: number): Parameter | undefined {
  const last = parameters.at(-1);
  return parameters.at(index) ?? (last?.variadic ? last : undefined);
}

function isRequired(parameter: Parameter): boolean {
  return !parameter.optional && !parameter.default;
}

function checkCount({ name, declaration: { parameters } }: Callee, count: number): void {
  const fewest = parameters.filter(isRequired).length;
  const most = parameters.at(-1)?.variadic ? Infinity : parameters.length;
  if (count >= fewest && count <= most) return;
  const signature = parameters.map((parameter) => {
    const text = parameter.variadic ? `${parameter.name}, …` : parameter.name;
    return isRequired(parameter) ? text : `[${text}]`;
  });
  throw new SparkError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `\`${name}\` cannot take ${count} ${count === 1 ? 'argument' : 'arguments'}. ` +
      `Call it as ${name}(${signature.join(', ')}).`,
  );
}

function placeNamedArguments(callee: Callee, request: CallRequest): Written[] {
  const { name, declaration } = callee;
  if (!declaration.acceptsNamedArguments) {
    const message = `\`${name}\` takes no named arguments. Pass them by position.`;
    throw new SparkError('NAMED_PARAMETERS_NOT_SUPPORTED', message);
  }
  const names = declaration.parameters.map((parameter) => parameter.name);
  const placed = placeByName(callee, names, request.arguments, request.namedArguments ?? []);
  const count = Math.max(placed.length, declaration.parameters.filter(isRequired).length);
  return Array.from({ length: count }, (_, index) => {
    const parameter = declaration.parameters[index];
    const operand = placed[index] ?? parameter.default;
    if (operand) return operand;
    const message = `\`${name}\` needs a value for ${parameter.name}.`;
    throw new SparkError('REQUIRED_PARAMETER_NOT_FOUND', message);
  });
}

/** Each argument at the position of its parameter, with gaps for those that were not given. */
export function placeByName<Operand>(
  { name, settings }: Pick<Callee, 'name' | 'settings'>,
  parameters: readonly string[],
  positional: readonly Operand[],
  named: readonly { readonly name: string; readonly value: Operand }[],
): (Operand | undefined)[] {
  const placed: (Operand | undefined)[] = [...positional];
  const keys = parameters.map((parameter) => foldName(parameter, settings));
  for (const { name: wanted, value } of named) {
    const index = keys.indexOf(foldName(wanted, settings));
    if (index < 0) {
      const message = `\`${name}\` has no parameter \`${wanted}\`.${didYouMean(wanted, parameters)}`;
      throw new SparkError('UNRECOGNIZED_PARAMETER_NAME', message);
    }
    if (placed[index]) {
      const reason =
        index < positional.length ? 'BOTH_POSITIONAL_AND_NAMED' : 'DOUBLE_NAMED_ARGUMENT_REFERENCE';
      const message = `This call of \`${name}\` gives ${wanted} twice. Remove one.`;
      throw new SparkError(`DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${reason}`, message);
    }
    placed[index] = value;
  }
  return placed;
}

function resolveIfLambda(
  callee: Callee,
  operand: Written,
  earlier: readonly Expression[],
): Expression {
  const describeParameters = parameterAt(callee.declaration, earlier.length)?.lambda;
  if (operand.kind === 'lambda') return operand;
  if (!describeParameters) {
    if (operand.kind !== 'pendingLambda') return operand;
    throw new SparkError(
      'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
      `Argument ${earlier.length + 1} of \`${callee.name}\` cannot be a lambda.`,
    );
  }
  const names = operand.kind === 'pendingLambda' ? operand.parameterNames : [];
  const parameters = describeParameters(
    fitArguments(callee, earlier),
    names.length,
    callee.settings,
  ).map(({ type, nullable }, index): Column => ({
    ...newColumn(names[index] ?? `col${index}`, type, nullable),
    label: 'namedlambdavariable()',
  }));
  // A plain expression is a lambda that ignores its parameters: `transform(xs, 0)`.
  if (operand.kind !== 'pendingLambda') return lambdaOf(parameters, operand);
  checkLambdaNames(callee, names, parameters.length);
  return lambdaOf(parameters, operand.resolve(parameters));
}

function checkLambdaNames(callee: Callee, names: readonly string[], expected: number): void {
  if (names.length !== expected) {
    throw new SparkError(
      'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
      `This lambda has ${names.length} parameters, but \`${callee.name}\` passes ${expected}.`,
    );
  }
  if (new Set(names.map((name) => foldName(name, callee.settings))).size < names.length) {
    throw new SparkError(
      'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
      `The lambda parameters (${names.join(', ')}) repeat a name. Give each its own.`,
    );
  }
}
