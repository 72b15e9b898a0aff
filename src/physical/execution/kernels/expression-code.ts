/** Writes the statements that evaluate expressions for one row of a generated loop. */
import { located } from '../../../errors/spark-error.js';
import { bindStep, type EvaluationStep } from '../../../functions/bind.js';
import { constantOf } from '../../../functions/evaluate.js';
import { columnsIn, fingerprint } from '../../../logical/expression-tree.js';
import type { Column, Comparison, Expression } from '../../../logical/expression.js';
import type { DataType } from '../../../types/data-type.js';
import { MAX_SAFE } from '../../../types/exact.js';
import { representationOf } from '../../../types/value.js';
import type { Batch } from '../../../vector/batch.js';
import { widthOf } from '../../../vector/wide.js';
import type { ColumnLayout } from '../../column-positions.js';
import {
  allValid,
  ALWAYS,
  ColumnCode,
  constantCode,
  constantWords,
  GIVE_UP,
  type Operand,
  placeholderOf,
  valueOrNull,
  type Words,
} from './column-code.js';
import type { LoopSource } from './loop-source.js';
import { RowProgram } from './row-program.js';
import { hasSmallDictionary } from './shape.js';

export class ExpressionCode {
  /** What has been worked out already, for each enclosing block. */
  readonly #scopes = [new Map<string, Operand>()];

  /** In a `narrow` loop every exact integer is a number, and the loop gives up where one is not. */
  constructor(
    readonly source: LoopSource,
    private readonly layout: ColumnLayout,
    private readonly sample: Batch,
    readonly narrow: boolean,
  ) {}

  evaluate(expression: Expression): Operand {
    if (expression.kind === 'literal') {
      if (this.narrow && typeof expression.value === 'bigint') this.source.line(GIVE_UP);
      return constantCode(this.source, expression.type, expression.value, () => expression.value);
    }
    const key = fingerprint(expression);
    const known = this.#scopes.findLast((scope) => scope.has(key))?.get(key);
    const operand = known ?? this.#compute(expression);
    this.#scopes[this.#scopes.length - 1].set(key, operand);
    return operand;
  }

  /** Evaluates the expression only where `condition` holds. Elsewhere it is NULL. */
  evaluateIf(condition: string, expression: Expression): Operand {
    if (condition === ALWAYS) return this.evaluate(expression);
    const result = this.#declare(expression.type);
    this.#block(`if (${condition})`, () => this.#assign(result, this.evaluate(expression)));
    return result;
  }

  /** Code that is true where a predicate is TRUE. */
  holds(predicate: Expression): string {
    const { value, valid } = this.evaluate(predicate);
    return valid === ALWAYS ? value : `(${valid} && ${value})`;
  }

  /** The bytes, start and end of a string, if the expression is a column that holds them. */
  bytesOf(expression: Expression): Operand | undefined {
    return expression.kind === 'column' ? this.#column(expression).bytes() : undefined;
  }

  /** Whether the expression is a column or a constant whose 64-bit integers may not be safe. */
  isWide(expression: Expression): boolean {
    if (!hasTwoWords(expression)) return false;
    if (expression.kind === 'literal') return typeof expression.value === 'bigint';
    return expression.kind === 'column' && this.#column(expression).sample.form === 'wide';
  }

  /** The halves of a 64-bit column or constant, which need no `bigint` whatever its form. */
  wordsOf(expression: Expression): Words | undefined {
    if (!hasTwoWords(expression)) return undefined;
    if (expression.kind === 'column') return this.#column(expression).words();
    return expression.kind === 'literal'
      ? constantWords(this.source, () => expression.value)
      : undefined;
  }

  #compute(expression: Expression): Operand {
    if (expression.kind === 'column') return this.#column(expression).read(this.narrow);
    const [first] = expression.arguments;
    if (expression.kind === 'isNull') {
      const valid =
        first.kind === 'column' ? this.#column(first).validity() : this.evaluate(first).valid;
      return { value: `!${valid}`, valid: ALWAYS };
    }
    const columns = columnsIn([expression]);
    if (columns.length === 1 && hasSmallDictionary(this.#column(columns[0]).sample)) {
      return this.#unbox(this.#column(columns[0]).remembered(expression), expression.type);
    }
    if (expression.kind === 'try' || expression.arguments.some(({ kind }) => kind === 'lambda')) {
      return this.#interpreted(expression);
    }
    switch (expression.kind) {
      case 'and':
      case 'or':
        return this.#connective(expression.arguments, expression.kind === 'or');
      case 'not': {
        const { value, valid } = this.evaluate(first);
        return { value: `!${value}`, valid };
      }
      case 'coalesce':
        return this.#coalesce(expression);
      case 'case':
        return this.#case(expression);
      case 'comparison':
        return comparesNumbers(expression) ? this.#comparison(expression) : this.#step(expression);
      default:
        return this.#step(expression);
    }
  }

  #connective(operands: readonly Expression[], decisive: boolean): Operand {
    const result = {
      value: this.source.variable(`${!decisive}`),
      valid: this.source.variable('true'),
    };
    this.#sequence((leave) => {
      for (const operand of operands) {
        const { value, valid } = this.evaluate(operand);
        this.source.line(`if (!${valid}) ${result.valid} = false;`);
        this.source.line(`else if (${decisive ? value : `!${value}`}) {`);
        this.source.line(`${result.value} = ${decisive}; ${result.valid} = true; ${leave} }`);
      }
    });
    return result;
  }

  #coalesce({ arguments: operands, type }: Expression): Operand {
    const result = this.#declare(type);
    this.#sequence((leave) => {
      for (const operand of operands) {
        this.#assign(result, this.evaluate(operand));
        this.source.line(`if (${result.valid}) ${leave}`);
      }
    });
    return result;
  }

  #case({ arguments: operands, type }: Expression): Operand {
    const result = this.#declare(type);
    const last = operands.length - 1;
    this.#sequence((leave) => {
      for (let at = 0; at < last; at += 2) {
        this.#block(`if (${this.holds(operands[at])})`, () => {
          this.#assign(result, this.evaluate(operands[at + 1]));
          this.source.line(leave);
        });
      }
      this.#assign(result, this.evaluate(operands[last]));
    });
    return result;
  }

  #comparison({ operator, arguments: operands }: Comparison): Operand {
    const nullSafe = operator === '<=>';
    if (!nullSafe && operands.some((operand) => this.isWide(operand))) {
      const [left, right] = operands.map((operand) => this.wordsOf(operand));
      if (left && right) {
        const value = this.source.variable(compareWords(operator, left, right));
        return { value, valid: allValid([left, right]) };
      }
    }
    const [a, b] = nullSafe
      ? operands.map((operand) => this.evaluate(operand))
      : this.#untilNull(operands);
    const tests = representationOf(operands[0].type) === 'double' ? DOUBLE_TESTS : INTEGER_TESTS;
    const test = tests[nullSafe ? '=' : operator](a.value, b.value);
    const valid = allValid([a, b]);
    if (!nullSafe) return { value: this.source.variable(test), valid };
    return {
      value: this.source.variable(`${valid} ? ${test} : ${a.valid} === ${b.valid}`),
      valid: ALWAYS,
    };
  }

  #step(expression: Expression): Operand {
    const { source } = this;
    const { type, span } = expression;
    const step = located(span, () => bindStep(expression, constantOf));
    const [first] = step.operands;
    const bytes = step.onBytes && this.bytesOf(first);
    if (
      step.onBytes &&
      bytes &&
      !step.acceptsNulls &&
      step.operands.slice(1).every(isPresentLiteral)
    ) {
      return this.#call(
        expression,
        bytes.valid,
        `${source.callable(step.onBytes)}(${bytes.value})`,
      );
    }
    const words = step.onWords && this.isWide(first) && this.wordsOf(first);
    if (step.onWords && words) {
      const call = `${source.callable(step.onWords)}(${words.low}, ${words.high})`;
      return this.#call(expression, words.valid, call);
    }
    if (step.acceptsNulls) {
      const values = step.operands.map((operand) => valueOrNull(this.evaluate(operand)));
      return this.#call(expression, ALWAYS, `${source.callable(step.body)}(${values.join(', ')})`);
    }
    const operands = step.evaluatesBackward
      ? this.#untilNull(step.operands.toReversed()).reverse()
      : this.#untilNull(step.operands);
    const values = operands.map(({ value }) => value).join(', ');
    if (this.narrow && step.narrow && representationOf(type) === 'exact') {
      return this.#narrowCall(
        step,
        allValid(operands),
        `${source.callable(step.narrow)}(${values})`,
      );
    }
    return this.#call(expression, allValid(operands), `${source.callable(step.body)}(${values})`);
  }

  #call({ type, span }: Expression, valid: string, call: string): Operand {
    this.source.place(span);
    if (valid === ALWAYS) return this.#unbox(this.source.variable(call), type);
    const result = this.#declare(type);
    this.#block(`if (${valid})`, () =>
      this.#assign(result, this.#unbox(this.source.variable(call), type)),
    );
    return result;
  }

  #narrowCall({ narrowLimit = MAX_SAFE }: EvaluationStep, valid: string, call: string): Operand {
    const limit = this.source.input('limit', () => Math.min(narrowLimit, MAX_SAFE));
    const value = this.source.variable(valid === ALWAYS ? call : `${valid} ? ${call} : 0`);
    this.source.line(`if (!(Math.abs(${value}) <= ${limit})) ${GIVE_UP}`);
    return { value, valid };
  }

  #interpreted(expression: Expression): Operand {
    const program = new RowProgram([expression], this.layout);
    const name = this.source.input('program', (batch) => (program.load(batch), program));
    this.source.line(`${name}.row = row;`);
    return this.#unbox(this.source.variable(`${name}.evaluators[0]()`), expression.type);
  }

  /** The operand for a variable that holds a value or `null`. */
  #unbox(name: string, type: DataType): Operand {
    if (this.narrow && representationOf(type) === 'exact') {
      this.source.line(`if (typeof ${name} === 'bigint') ${GIVE_UP}`);
    }
    const valid = this.source.variable(`${name} !== null`);
    if (type.kind === 'boolean') return { value: this.source.variable(`${name} === true`), valid };
    return { value: this.source.variable(`${valid} ? ${name} : ${placeholderOf(type)}`), valid };
  }

  /** As in Spark, the operands after a NULL one are not evaluated, and so cannot fail. */
  #untilNull(expressions: readonly Expression[]): Operand[] {
    const operands: Operand[] = [];
    for (const expression of expressions) {
      const canFail = expression.kind !== 'literal' && expression.kind !== 'column';
      operands.push(this.evaluateIf(canFail ? allValid(operands) : ALWAYS, expression));
    }
    return operands;
  }

  #column(column: Column): ColumnCode {
    const position = this.layout(column);
    return new ColumnCode(this.source, position, this.sample.columns[position]);
  }

  #declare(type: DataType): Operand {
    return {
      value: this.source.variable(placeholderOf(type)),
      valid: this.source.variable('false'),
    };
  }

  #assign(target: Operand, { value, valid }: Operand): void {
    this.source.line(`${target.value} = ${value}; ${target.valid} = ${valid};`);
  }

  #block(header: string, write: () => void): void {
    this.source.line(`${header} {`);
    this.#scopes.push(new Map());
    write();
    this.#scopes.pop();
    this.source.line('}');
  }

  /** A block whose statements can `leave` it early. Long chains stay flat this way. */
  #sequence(write: (leave: string) => void): void {
    const label = this.source.name();
    this.#block(`${label}:`, () => write(`break ${label};`));
  }
}

function hasTwoWords({ type }: Expression): boolean {
  return representationOf(type) === 'exact' && widthOf(type) === 2;
}

/** The high halves have the sign, and the low ones have none. */
function compareWords(operator: string, a: Words, b: Words): string {
  if (operator === '=') return `((${a.low} ^ ${b.low}) | (${a.high} ^ ${b.high})) === 0`;
  const lows = `${a.low} >>> 0 ${operator} ${b.low} >>> 0`;
  return `(${a.high} === ${b.high} ? ${lows} : ${a.high} ${operator} ${b.high})`;
}

function isPresentLiteral(expression: Expression): boolean {
  return expression.kind === 'literal' && expression.value !== null;
}

/** Whether a comparison is one that JavaScript's own operators can make. */
export function comparesNumbers({ arguments: operands }: Comparison): boolean {
  return operands.every(({ type }) => !['bytes', 'object'].includes(representationOf(type)));
}

type Tests = Record<Exclude<Comparison['operator'], '<=>'>, (a: string, b: string) => string>;

const INTEGER_TESTS: Tests = {
  '=': (a, b) => `${a} === ${b}`,
  '<': (a, b) => `${a} < ${b}`,
  '<=': (a, b) => `${a} <= ${b}`,
  '>': (a, b) => `${a} > ${b}`,
  '>=': (a, b) => `${a} >= ${b}`,
};

/** NaN, the one value that differs from itself, equals NaN and is above every other double. */
const DOUBLE_TESTS: Tests = {
  '=': (a, b) => `(${a} !== ${a} ? ${b} !== ${b} : ${a} === ${b})`,
  '<': (a, b) => `(${b} !== ${b} ? ${a} === ${a} : ${a} < ${b})`,
  '<=': (a, b) => `(${b} !== ${b} || ${a} <= ${b})`,
  '>': (a, b) => DOUBLE_TESTS['<'](b, a),
  '>=': (a, b) => DOUBLE_TESTS['<='](b, a),
};
