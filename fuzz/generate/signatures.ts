/** Ways to call each built-in scalar function, found from its declaration. */
import { SparkError } from '../../src/errors/spark-error.js';
import type {
  FunctionDeclaration,
  Parameter,
  ParameterType,
  TypeClass,
} from '../../src/functions/declaration.js';
import { withLibraries } from '../../src/functions/library.js';
import { allFunctions } from '../../src/functions/registry.js';
import { callFunction } from '../../src/functions/resolve.js';
import { literal, newColumn } from '../../src/logical/build.js';
import type { Expression } from '../../src/logical/expression.js';
import { settingsOf } from '../../src/settings/settings.js';
import {
  type DataType,
  INT,
  isIntegral,
  isNumeric,
  sameType,
  STRING,
} from '../../src/types/data-type.js';
import { Random } from './random.js';
import { knownType, randomType, TYPES } from './values.js';

/** Any expression of a type, or one constant. */
export type Operand = DataType | string | number;

export interface Signature {
  readonly name: string;
  readonly operands: readonly Operand[];
  readonly result: DataType;
}

const words = (text: string) => new Set(text.split(/\s+/));

/** Their results depend on the moment, the machine or chance, or they exist to fail. */
const UNDETERMINED = words(`current_timestamp localtimestamp current_date current_time
  unix_timestamp current_user version uniform aes_encrypt raise_error assert_true`);
/** They have a syntax or a place of their own. */
const NOT_CALLS = words('and or not in between window session_window window_time');
/** Their results rest as binaries, and are none to other functions. */
const SPATIAL = /^st_/;
/** PySpark does not come with the library that has them. */
const AVRO = /_avro$/;
/** An integer argument is the size of the result, or of the work. */
const SIZED = words(`repeat space lpad rpad sequence array_repeat array_insert format_number
  round bround floor ceil`);

const ATTEMPTS = 16;
/** For operators, which take many pairs of types, and for functions that refuse most arguments. */
const MOST_ATTEMPTS = 250;

const MODES = ['false', 'true'].map((ansi) => ({
  settings: settingsOf([
    ['spark.sql.ansi.enabled', ansi],
    ['spark.sql.timeType.enabled', 'true'],
  ]),
  now: 0,
  currentDatabase: 'default',
}));

const CLASSES: Record<TypeClass, (type: DataType) => boolean> = {
  any: () => true,
  orderable: () => true,
  numeric: isNumeric,
  integral: isIntegral,
  anyTimestamp: ({ kind }) => kind.startsWith('timestamp'),
  decimal: ({ kind }) => kind === 'decimal',
  time: ({ kind }) => kind === 'time',
  yearMonthInterval: ({ kind }) => kind === 'yearMonthInterval',
  dayTimeInterval: ({ kind }) => kind === 'dayTimeInterval',
  array: ({ kind }) => kind === 'array',
  map: ({ kind }) => kind === 'map',
  struct: ({ kind }) => kind === 'struct',
};

export function isOperator(name: string): boolean {
  return !/^\w/.test(name);
}

/** Draws arguments that fit each function's parameters, and keeps the calls that resolve. */
export async function findSignatures(): Promise<Signature[]> {
  const signatures = new Map<string, Signature>();
  for (const declaration of allFunctions().filter(isCallable)) {
    const [name] = declaration.names;
    const random = new Random(name.length);
    const before = signatures.size;
    const needsMore = () => isOperator(name) || signatures.size === before;
    for (let tried = 0; tried < (needsMore() ? MOST_ATTEMPTS : ATTEMPTS); tried++) {
      const operands = drawOperands(random, declaration);
      const result = operands && (await resultOf(name, operands));
      if (result) signatures.set(JSON.stringify([name, operands]), { name, operands, result });
    }
  }
  return [...signatures.values()];
}

function isCallable(declaration: FunctionDeclaration): boolean {
  const { kind, names, internal, parameters } = declaration;
  if (kind === 'scalar' ? declaration.nondeterministic : kind !== 'rewrite') return false;
  if (internal || UNDETERMINED.has(names[0]) || NOT_CALLS.has(names[0])) return false;
  return (
    !SPATIAL.test(names[0]) && !AVRO.test(names[0]) && !parameters.some(({ lambda }) => lambda)
  );
}

function drawOperands(random: Random, declaration: FunctionDeclaration): Operand[] | undefined {
  // Patterns, formats and paths mean something only if they are well formed, as in the examples.
  const texts = declaration.examples.flatMap(([example]) =>
    [...example.matchAll(/'((?:[^'\\]|\\.)*)'/g)].map(([, text]) => text),
  );
  const favourite = randomType(random);
  const operands: Operand[] = [];
  for (const parameter of drawParameters(random, declaration.parameters)) {
    const fitting = typesFor(parameter.type);
    if (fitting.length === 0) return parameter.optional ? operands : undefined;
    const type =
      fitting.includes(favourite) && random.chance(0.7) ? favourite : random.pick(fitting);
    const isSize =
      SIZED.has(declaration.names[0]) && isSizeParameter(declaration, operands.length, type);
    if (isSize || (parameter.constant && fitting.includes(INT))) {
      operands.push(random.between(-2, 5));
    } else if (
      fitting.includes(STRING) &&
      texts.length > 0 &&
      (parameter.constant || (type === STRING && random.chance(0.5)))
    ) {
      operands.push(random.pick(texts));
    } else {
      operands.push(type);
    }
  }
  return operands;
}

function isSizeParameter(
  { names }: FunctionDeclaration,
  position: number,
  type: DataType,
): boolean {
  if (names[0] === 'sequence' || names[0] === 'space') return true;
  return position === 1 && (isNumeric(type) || type === STRING);
}

function drawParameters(random: Random, parameters: readonly Parameter[]): Parameter[] {
  const required = parameters.filter((each) => !each.optional && !each.default).length;
  const drawn = parameters.slice(0, random.between(required, parameters.length));
  const last = drawn.at(-1);
  return last?.variadic ? [...drawn, ...random.several(0, 2, () => last)] : drawn;
}

function typesFor(wanted: ParameterType): DataType[] {
  if (typeof wanted === 'string') return TYPES.filter(CLASSES[wanted]);
  if (!('kind' in wanted)) return wanted.flatMap(typesFor);
  return TYPES.filter(({ kind }) => kind === wanted.kind);
}

/** None unless the call is a scalar one, and has the same type with ANSI mode on and off. */
async function resultOf(name: string, operands: Operand[]): Promise<DataType | undefined> {
  const expressions = operands.map((operand) =>
    typeof operand === 'object'
      ? newColumn('x', operand, true)
      : literal(operand, typeof operand === 'string' ? STRING : INT),
  );
  try {
    const [legacy, ansi] = await withLibraries(() =>
      MODES.map((context) => callFunction(name, expressions, context)),
    );
    if (hasAggregate(legacy) || !sameType(legacy.type, ansi.type)) return undefined;
    return knownType(legacy.type) ?? legacy.type;
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

function hasAggregate(expression: Expression): boolean {
  return expression.kind === 'aggregate' || expression.arguments.some(hasAggregate);
}
