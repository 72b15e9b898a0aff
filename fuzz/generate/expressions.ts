/** Scalar expressions of a wanted type. */
import {
  BOOLEAN,
  type DataType,
  DATE,
  INT,
  isNested,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  typeSql,
} from '../../src/types/data-type.js';
import { collatedTest, patternTest } from './dialect.js';
import type { Column, Context, Typed } from './scope.js';
import { isOperator, type Operand, type Signature } from './signatures.js';
import { fixedList, list, optional, replaceable, type Sql, sql } from './sql.js';
import { INT_ARRAY, nullOf, PAIR, plainValue, randomType, randomValue, TYPES } from './values.js';

const COMPARISONS = ['=', '=', '<', '<=', '>', '>=', '<>', '<=>'];
const LIKE_PATTERNS = ['a%', '%b', '%b%', '_', 'a_b', '%', '', 'a%c', '%😀%', 'ab'];
const MOMENTS = [DATE, TIMESTAMP, TIMESTAMP_NTZ];
const CASTABLE_TO_NUMBERS = [...TYPES.filter(isNumeric), STRING, BOOLEAN];

/** A result of a type that no column has is cast: to a decimal if it is one, and to a string. */
export function indexByResult(signatures: readonly Signature[]): Context['functions'] {
  const gives = ({ result }: Signature, type: DataType) =>
    TYPES.includes(result)
      ? result === type
      : type === STRING || (type.kind === 'decimal' && result.kind === 'decimal');
  return new Map(
    TYPES.map((type) => {
      const byName = new Map<string, Signature[]>();
      for (const signature of signatures.filter((each) => gives(each, type))) {
        byName.set(signature.name, [...(byName.get(signature.name) ?? []), signature]);
      }
      return [type, [...byName.values()]];
    }),
  );
}

/** Writes expressions over some columns. A depth of zero gives a column or a literal. */
export class Expressions {
  constructor(
    private readonly context: Context,
    private readonly columns: readonly Column[],
  ) {}

  any(depth: number): Typed {
    const type = this.#likelyType();
    return { sql: this.of(type, depth), type };
  }

  of(type: DataType, depth: number): Sql {
    const { random } = this.context;
    if (depth <= 0 || random.chance(0.15)) return this.#leaf(type);
    const operands: Sql[] = [];
    const operand = (wanted: DataType) => {
      const made = this.of(wanted, depth - 1);
      if (wanted === type) operands.push(made);
      return made;
    };
    const whole = random.weighted([
      [type === BOOLEAN ? 30 : 0, () => this.#test(operand)],
      [4, () => this.#call(type, operand, false)],
      [isNumeric(type) ? 4 : 1, () => this.#call(type, operand, true)],
      [2, () => this.#conditional(type, operand)],
      [2, () => this.#cast(type, operand)],
      [1, () => this.#nested(type, operand, depth)],
    ])();
    return replaceable(whole, ...operands, ...this.#simplest(type));
  }

  /** A call, a comparison or a cast with one operand of any type, which Spark may coerce or refuse. */
  illTyped(): Sql {
    const { random, functions } = this.context;
    const operand = (type: DataType) => this.#leaf(type);
    const stray = () => operand(random.pick(TYPES));
    const call = () => {
      const { name, operands } = random.pick(random.pick(functions.get(random.pick(TYPES))!));
      const values = operands.map((each) => written(each, operand));
      // A constant is a size or a pattern, which any other value could make huge.
      const places = [...operands.keys()].filter((at) => typeof operands[at] === 'object');
      return callOf(name, places.length > 0 ? values.with(random.pick(places), stray()) : values);
    };
    return random.weighted([
      [8, call],
      [1, () => sql`(${stray()} ${random.pick(COMPARISONS)} ${stray()})`],
      [1, () => sql`(${stray()} IN (${stray()}, ${stray()}))`],
      [1, () => sql`coalesce(${stray()}, ${stray()})`],
      [1, () => sql`CAST(${stray()} AS ${typeSql(random.pick(TYPES))})`],
    ])();
  }

  predicate(depth: number): Sql {
    const { random } = this.context;
    if (depth > 1 && random.chance(0.4)) {
      const terms = random.several(2, 3, () => this.predicate(depth - 1));
      return sql`(${list(terms, random.pick([' AND ', ' OR ']))})`;
    }
    if (depth > 1 && random.chance(0.4)) return this.of(BOOLEAN, depth);
    const column = random.pick(this.columns);
    const operator = random.pick(COMPARISONS);
    if (column.isKey && isNumeric(column.type)) {
      return sql`(${column.name} ${operator} ${random.below(1200)})`;
    }
    return sql`(${column.name} ${operator} ${this.of(this.#comparableTo(column.type), depth - 1)})`;
  }

  #likelyType(): DataType {
    const { random } = this.context;
    return random.chance(0.8) ? random.pick(this.columns).type : randomType(random);
  }

  #comparableTo(type: DataType): DataType {
    const { random } = this.context;
    if (random.chance(0.75)) return type;
    if (isNumeric(type)) return random.pick(TYPES.filter(isNumeric));
    return MOMENTS.includes(type) ? random.pick(MOMENTS) : type;
  }

  #simplest(type: DataType): Sql[] {
    const names = this.columns.filter((column) => column.type === type).map(({ name }) => name);
    return [plainValue(type), ...names.slice(0, 2)];
  }

  #leaf(type: DataType): Sql {
    const { random } = this.context;
    const fitting = this.columns.filter((column) => column.type === type);
    if (fitting.length > 0 && random.chance(0.75)) return random.pick(fitting).name;
    return random.chance(0.06) ? nullOf(type) : randomValue(random, type, 0.25);
  }

  #test(operand: (type: DataType) => Sql): Sql {
    const { random } = this.context;
    const type = this.#likelyType();
    const other = () => operand(this.#comparableTo(type));
    const not = random.pick(['', 'NOT ']);
    return random.weighted([
      [5, () => sql`(${operand(type)} ${random.pick(COMPARISONS)} ${other()})`],
      [2, () => sql`(${operand(type)} IS ${not}NULL)`],
      [2, () => sql`(${operand(BOOLEAN)} ${random.pick(['AND', 'OR'])} ${operand(BOOLEAN)})`],
      [2, () => sql`(NOT ${operand(BOOLEAN)})`],
      [2, () => collatedTest(random, operand)],
      [1, () => patternTest(random, operand)],
      [1, () => sql`(${operand(type)} ${not}BETWEEN ${other()} AND ${other()})`],
      [
        2,
        () =>
          sql`(${operand(type)} ${not}IN (${list(random.several(1, 5, () => this.#leaf(type)))}))`,
      ],
      [1, () => sql`(${operand(STRING)} ${not}LIKE '${random.pick(LIKE_PATTERNS)}')`],
    ])();
  }

  #call(type: DataType, operand: (type: DataType) => Sql, wantsOperator: boolean): Sql {
    const { random, functions } = this.context;
    const fitting = functions.get(type)!.filter(([{ name }]) => isOperator(name) === wantsOperator);
    if (fitting.length === 0) return operand(type);
    const { name, operands, result } = random.pick(random.pick(fitting));
    const call = callOf(
      name,
      operands.map((each) => written(each, operand)),
    );
    return result === type ? call : sql`CAST(${call} AS ${typeSql(type)})`;
  }

  #conditional(type: DataType, operand: (type: DataType) => Sql): Sql {
    const { random } = this.context;
    if (random.chance(0.3))
      return sql`coalesce(${list(random.several(2, 3, () => operand(type)))})`;
    const branches = random.several(
      1,
      2,
      () => sql`WHEN ${operand(BOOLEAN)} THEN ${operand(type)}`,
    );
    const otherwise = random.chance(0.7) ? optional(sql` ELSE ${operand(type)}`) : '';
    return sql`CASE ${list(branches, ' ')}${otherwise} END`;
  }

  #cast(type: DataType, operand: (type: DataType) => Sql): Sql {
    const { random } = this.context;
    const source = random.pick(castSources(type));
    return sql`${random.pick(['CAST', 'TRY_CAST'])}(${operand(source)} AS ${typeSql(type)})`;
  }

  /** Takes nested values apart, or runs a lambda over an array. */
  #nested(type: DataType, operand: (type: DataType) => Sql, depth: number): Sql {
    const name = this.context.newName();
    const inner = new Expressions(this.context, [...this.columns, { name, type: INT }]);
    const lambda = (result: DataType) => sql`${name} -> ${inner.of(result, depth - 1)}`;
    if (type === BOOLEAN) return sql`exists(${operand(INT_ARRAY)}, ${lambda(BOOLEAN)})`;
    if (type === INT_ARRAY) return sql`filter(${operand(INT_ARRAY)}, ${lambda(BOOLEAN)})`;
    if (type === PAIR) return sql`named_struct('n', ${operand(INT)}, 's', ${operand(STRING)})`;
    if ((type === INT || type === STRING) && this.context.random.chance(0.5)) {
      return sql`(${operand(PAIR)}).${type === INT ? 'n' : 's'}`;
    }
    return sql`get(transform(${operand(INT_ARRAY)}, ${lambda(type)}), 0)`;
  }
}

function written(each: Operand, operand: (type: DataType) => Sql): Sql {
  if (typeof each === 'object') return operand(each);
  return typeof each === 'string' ? `'${each}'` : String(each);
}

function callOf(name: string, values: readonly Sql[]): Sql {
  return isOperator(name)
    ? sql`(${values.length > 1 ? values[0] : ''} ${name} ${values.at(-1)!})`
    : sql`${name}(${fixedList(values)})`;
}

function castSources(type: DataType): readonly DataType[] {
  if (type === STRING) return TYPES;
  if (isNumeric(type) || type === BOOLEAN) return CASTABLE_TO_NUMBERS;
  if (MOMENTS.includes(type)) return [...MOMENTS, STRING];
  return isNested(type) ? [type] : [type, STRING];
}
