/** Aggregates whose results don't depend on the order of their rows, and the queries that group. */
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  SMALLINT,
  STRING,
  TINYINT,
} from '../../src/types/data-type.js';
import { Expressions } from './expressions.js';
import {
  type Context,
  kept,
  output,
  type Relation,
  selectList,
  type Typed,
  withoutNegativeZero,
} from './scope.js';
import { fixedList, list, optional, replaceable, type Sql, sql } from './sql.js';
import { INT_ARRAY, MONEY, plainValue, randomValue, WHOLE_DECIMAL } from './values.js';

/** Their totals are exact as doubles, so every order of addition gives the same. */
const SMALL_INTEGERS = [INT, INT, SMALLINT, TINYINT];

/** `over` is the OVER clause of a window function. */
export function randomAggregate(context: Context, values: Expressions, over?: Sql): Typed {
  const { random } = context;
  const mayModify = over === undefined;
  const filter =
    mayModify && random.chance(0.15) ? optional(sql` FILTER (WHERE ${values.predicate(1)})`) : '';
  const distinct = mayModify && random.chance(0.2) ? optional('DISTINCT ') : '';
  const depth = random.pick([0, 0, 1, 2]);
  const call = (name: string, operand: Sql) => sql`${name}(${operand})${filter}${over ?? ''}`;
  const typed = (type: DataType, text: Sql): Typed => ({ sql: text, type });
  const of = (types: readonly DataType[]) =>
    sql`${distinct}${values.of(random.pick(types), depth)}`;
  const extreme = () => {
    const { sql: operand, type } = values.any(depth);
    return withoutNegativeZero(typed(type, call(random.pick(['min', 'max']), operand)));
  };
  const asText = (text: Sql) => typed(STRING, sql`CAST(${text} AS STRING)`);
  return random.weighted([
    [3, () => typed(BIGINT, call('count', '*'))],
    [3, () => typed(BIGINT, call('count', sql`${distinct}${values.any(depth).sql}`))],
    [5, extreme],
    [4, () => typed(BIGINT, call('sum', of([INT, BIGINT, BIGINT, SMALLINT])))],
    [1, () => typed(DOUBLE, call('sum', sql`double(${values.of(INT, depth)})`))],
    [2, () => typed(DOUBLE, call('avg', of(SMALL_INTEGERS)))],
    [3, () => asText(call(random.pick(['sum', 'avg']), of([MONEY, WHOLE_DECIMAL])))],
    [1, () => typed(BOOLEAN, call(random.pick(['bool_and', 'bool_or']), values.predicate(1)))],
    [1, () => typed(BIGINT, call('count_if', values.predicate(1)))],
    [1, () => typed(BIGINT, call(random.pick(['bit_and', 'bit_or', 'bit_xor']), of([BIGINT])))],
    [mayModify ? 1 : 0, () => typed(DOUBLE, call('median', values.of(INT, depth)))],
    [
      mayModify ? 1 : 0,
      () => {
        const all = call(random.pick(['collect_list', 'collect_set']), of([INT]));
        return typed(INT_ARRAY, sql`slice(sort_array(${all}), 1, 5)`);
      },
    ],
  ])();
}

export function grouped(context: Context, input: Relation): Relation {
  const { random } = context;
  const values = new Expressions(context, input.columns);
  const keys = random.sample(input.columns, random.pick([0, 1, 1, 2, 2, 3]));
  const results = random.several(1, 3, () => output(context, randomAggregate(context, values)));
  const names = keys.map(({ name }) => name);
  const hasSets = keys.length > 0 && random.chance(0.35);
  if (hasSets && random.chance(0.5)) {
    results.push(output(context, { sql: `grouping(${random.pick(names)})`, type: TINYINT }));
  }
  const grouping = hasSets ? groupingSets(context, names) : list(names);
  const groupBy = keys.length > 0 ? sql` GROUP BY ${grouping}` : '';
  const having = random.chance(0.2)
    ? optional(sql` HAVING ${new Expressions(context, results).predicate(1)}`)
    : '';
  const columns = [
    ...keys.map((key) => kept({ ...key, isKey: key.isKey && !hasSets })),
    ...results,
  ];
  return {
    sql: replaceable(
      sql`SELECT ${selectList(columns)} FROM (${input.sql})${groupBy}${having}`,
      input.sql,
    ),
    columns,
    rows: keys.length === 0 ? 1 : input.rows * (hasSets ? 3 : 1),
  };
}

function groupingSets({ random }: Context, names: readonly string[]): Sql {
  const subsets = random.several(1, 3, () => random.sample(names, random.below(names.length + 1)));
  const sets = list(random.sample([names, ...subsets], 4).map((set) => `(${set.join(', ')})`));
  const whole = random.pick([
    sql`ROLLUP (${list(names)})`,
    sql`CUBE (${list(names)})`,
    sql`GROUPING SETS (${sets})`,
  ]);
  return replaceable(whole, list(names));
}

export function pivoted(context: Context, input: Relation): Relation {
  const { random } = context;
  const [measure, pivot, ...keys] = random.sample(input.columns, random.between(2, 4));
  // Spark finds no binary value, which is a fault of its own.
  if (!pivot || pivot.type.kind === 'binary' || isFloating(measure.type)) return input;
  const name = random.pick(isIntegral(measure.type) ? ['sum', 'count', 'max'] : ['count', 'min']);
  const type = name === 'sum' || name === 'count' ? BIGINT : measure.type;
  const headings = new Set([plainValue(pivot.type), randomValue(random, pivot.type, 0.2)]);
  const cells = [...headings].map((heading) => output(context, { sql: heading, type }));
  const source = sql`SELECT ${fixedList([measure, pivot, ...keys].map((each) => each.name))} FROM (${input.sql})`;
  const clause = sql`PIVOT (${name}(${measure.name}) FOR ${pivot.name} IN (${selectList(cells)}))`;
  return {
    sql: replaceable(sql`SELECT * FROM (${source}) ${clause}`, input.sql),
    columns: [...keys, ...cells],
    rows: input.rows,
  };
}

export function unpivoted(context: Context, input: Relation): Relation {
  const { random, newName } = context;
  const { type } = random.pick(input.columns);
  const melted = input.columns.filter((column) => column.type === type);
  const [value, label] = [
    { name: newName(), type },
    { name: newName(), type: STRING },
  ];
  const nulls = random.pick(['', 'INCLUDE NULLS ']);
  const names = list(melted.map((column) => column.name));
  const clause = sql`UNPIVOT ${nulls}(${value.name} FOR ${label.name} IN (${names}))`;
  return {
    sql: replaceable(sql`SELECT * FROM (${input.sql}) ${clause}`, input.sql),
    columns: [...input.columns.filter((column) => column.type !== type), label, value],
    rows: input.rows * melted.length,
  };
}
