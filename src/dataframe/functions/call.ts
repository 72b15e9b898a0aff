/** What the wrappers of functions are made of. */
import { randomSeed } from '../../functions/math/random.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import { newId } from '../../syntax/ids.js';
import { entriesOf, type Mapping, settingValueText, wrongArgument } from '../arguments.js';
import { argumentOf, Column, isColumn, namedColumn, operandOf, valueColumn } from '../column.js';
import { callTerm } from '../terms.js';
import { DataType } from '../types/data-types.js';

/** An argument where a string is the name of a column. Any other value is a constant. */
export type OperandArgument = Column | string | Constant;

/** An argument where a string, like any other value that is not a `Column`, is a constant. */
export type ValueArgument = Column | string | Constant;

type Constant = number | bigint | boolean | object | null;

/** It gets as many columns as it declares parameters. */
export type LambdaArgument = (first: Column, second: Column, third: Column) => Column;

/** A type, or its text in DDL or JSON. */
export type Schema = DataType | Column | string;

/** The options of a format, as its reader takes them. */
export type FormatOptions = Mapping<string | number | boolean> | Column;

/**
 * A call of a function by its SQL name. Arguments that are `undefined` at the end are left out.
 * @internal
 */
export function callColumn(
  name: string,
  operands: readonly (OperandArgument | undefined)[],
  modifiers: Pick<CallTerm, 'distinct' | 'operator' | 'ignoreNulls'> = {},
): Column {
  const given = operands.slice(0, operands.findLastIndex((operand) => operand !== undefined) + 1);
  const columns = given.map((operand, index) => {
    if (operand === undefined)
      throw wrongArgument(`Argument ${index + 1} of ${name}`, 'given', operand);
    return typeof operand === 'string' ? namedColumn(operand) : valueColumn(operand);
  });
  return new Column((settings) => {
    const terms = columns.map((column) => argumentOf(column, settings));
    return { ...callTerm(name, name === 'struct' ? terms.map(asField) : terms), ...modifiers };
  });
}

/** In a struct, an alias names a field. */
function asField(term: Term): Term {
  return term.kind === 'alias' ? { ...term, inner: false } : term;
}

/**
 * As in PySpark, a list of columns may also come in one array.
 * @internal
 */
export function spread(operands: readonly OperandArgument[]): readonly OperandArgument[] {
  return operands.length === 1 && Array.isArray(operands[0])
    ? (operands[0] as OperandArgument[])
    : operands;
}

/** @internal */
export function asValue(value: ValueArgument | undefined): Column | undefined {
  return value === undefined ? undefined : valueColumn(value);
}

/** @internal */
export function asLambda(lambda: LambdaArgument | undefined): Column | undefined {
  if (lambda === undefined) return undefined;
  if (typeof lambda !== 'function') throw wrongArgument('A lambda', 'a function', lambda);
  // Numbered, so that no parameter hides a column or the parameter of an enclosing lambda.
  const parameters = Array.from({ length: Math.max(lambda.length, 1) }, () => `x#${newId()}`);
  const [first, second, third] = parameters.map((name) => namedColumn(name));
  const body: unknown = lambda(first, second, third);
  if (!isColumn(body)) throw wrongArgument("A lambda's result", 'a Column', body);
  return new Column((settings) => ({
    kind: 'lambda',
    parameters,
    body: operandOf(body, settings),
  }));
}

/** @internal */
export function asSeed(seed: OperandArgument = randomSeed()): OperandArgument {
  return seed;
}

/** @internal */
export function asSchema(schema: Schema | undefined): Column | undefined {
  return asValue(schema instanceof DataType ? schema.json() : schema);
}

/** @internal */
export function asOptions(options: FormatOptions | undefined): Column | undefined {
  if (options === undefined || options instanceof Column) return options;
  const pairs = entriesOf('The options', options);
  const texts = pairs.flatMap(([key, value]) => [key, settingValueText(key, value)]);
  return texts.length === 0
    ? undefined
    : callColumn('map', texts.map(valueColumn), { operator: true });
}
