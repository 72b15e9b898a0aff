/** JavaScript functions of a row, of a batch of rows, of a group, and as aggregates. */
import type { Int32, Table, Vector } from 'apache-arrow';
import { type Aggregator, functions as F, StringType, Window } from 'kindling-sql';
import { assertDataFrameEqual } from 'kindling-sql/testing';
import { readStaff, spark } from './setup.js';

const staff = readStaff();
await staff.createOrReplaceTempView('staff');

function decadeOf(age: number | null): string {
  return age === null ? 'unknown' : `${Math.floor(age / 10)}0s`;
}
const decades = [['30s'], ['20s'], ['50s'], ['unknown'], ['20s'], ['40s'], ['30s']];

// A function of one row's values, on columns and in SQL.
const decade = F.udf(decadeOf, new StringType());
await assertDataFrameEqual(staff.select(decade(F.col('age'))), decades);
spark.udf.register('decade', decadeOf, new StringType());
await assertDataFrameEqual(spark.sql('SELECT decade(age) FROM staff'), decades);

const hostOf = F.udf((address: string | null) => address?.split('@')[1]);
await assertDataFrameEqual(
  spark.createDataFrame([['tea@example.com'], ['nobody']], ['address']).select(hostOf('address')),
  [['example.com'], [null]],
);

// A function of Arrow vectors, where PySpark has pandas_udf.
const decadeInBulk = F.arrow_udf((ages: Vector<Int32>) => Array.from(ages, decadeOf), 'string');
await assertDataFrameEqual(staff.select(decadeInBulk('age')), decades);

// A function of a whole group, where PySpark has applyInPandas.
function summarize(rows: Table, [team]: unknown[]) {
  const salaries: number[] = [...(rows.getChild('salary') ?? [])];
  return [{ team, spread: Math.max(...salaries) - Math.min(...salaries), people: rows.numRows }];
}
await assertDataFrameEqual(
  staff.groupBy('team').applyInArrow(summarize, 'team STRING, spread DOUBLE, people INT'),
  [
    { team: 'Brewing', spread: 2000, people: 4 },
    { team: 'Sales', spread: 900, people: 3 },
  ],
);

// An aggregate: whether every value is true.
class Unanimous implements Aggregator<boolean, [boolean | null]> {
  initialize() {
    return true;
  }
  update(state: boolean, value: boolean | null) {
    return state && value === true;
  }
  merge(state: boolean, later: boolean) {
    return state && later;
  }
  evaluate(state: boolean) {
    return state;
  }
}
const unanimous = spark.udf.register('unanimous', F.udaf(new Unanimous(), 'boolean'));
await assertDataFrameEqual(staff.groupBy('team').agg(F.expr('unanimous(salary > 4000)')), [
  ['Brewing', true],
  ['Sales', false],
]);
const lastTwo = Window.orderBy('name').rowsBetween(-1, 0);
await assertDataFrameEqual(
  staff.limit(4).select('name', unanimous(F.col('salary').gt(4000)).over(lastTwo)),
  [
    ['Amara', true],
    ['Bruno', false],
    ['Chiara', false],
    ['Dmitri', true],
  ],
);
