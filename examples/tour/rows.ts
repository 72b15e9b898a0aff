/** Getting results into JavaScript: rows, schemas and Arrow tables. */
import assert from 'node:assert/strict';
import { tableFromArrays } from 'apache-arrow';
import { Decimal, functions as F, IntegerType, Row, StringType } from 'kindling-sql';
import { readStaff, spark } from './setup.js';

assert.match(spark.version, /^4\.1\./);

const staff = readStaff().select('name', 'age');
const [amara, bruno] = [
  { name: 'Amara', age: 34 },
  { name: 'Bruno', age: 27 },
];

assert.equal(await staff.count(), 7);
assert.equal(await staff.select('age').distinct().count(), 6);
assert.equal(await staff.filter(F.col('age').isNull()).count(), 1);
assert.deepEqual(await staff.first(), amara);
assert.deepEqual(await staff.head(2), [amara, bruno]);
assert.deepEqual(await staff.take(2), [amara, bruno]);
assert.deepEqual(await staff.limit(2).collect(), [amara, bruno]);

let initials = '';
for await (const { name } of staff.toLocalIterator()) initials += String(name)[0];
assert.equal(initials, 'ABCDEFG');

// A schema may need a look at the files, so it is awaited too.
assert.deepEqual(await staff.columns(), ['name', 'age']);
assert.deepEqual(await staff.dtypes(), [
  ['name', 'string'],
  ['age', 'int'],
]);
const schema = await staff.schema();
assert.deepEqual(schema.get('age').dataType, new IntegerType());
const texts = schema.fields.filter(({ dataType }) => dataType instanceof StringType);
assert.deepEqual(
  texts.map(({ name }) => name),
  ['name'],
);

// A Row has its values by position, and by name if it has names.
const row = new Row('oolong', null, 3, true);
assert.equal(row[0], 'oolong');
assert.equal(row.getString(0), 'oolong');
assert.equal(row.getInt(2), 3);
assert.ok(row.isNullAt(1));
const [first] = await staff.collectRows();
assert.equal(first.getInt('age'), 34);

// Types that are inferred from JavaScript's values.
const sample = [
  true,
  1,
  1.5,
  'a',
  Uint8Array.of(1),
  new Date(0),
  new Decimal('1.5'),
  [1],
  new Map([['a', 1]]),
];
const inferred = await spark.createDataFrame([sample]).dtypes();
assert.equal(
  inferred.map(([, type]) => type).join(' '),
  'boolean bigint double string binary timestamp decimal(38,18) array<bigint> map<string,bigint>',
);

// Arrow tables go in and come out where PySpark has pandas.
const table = tableFromArrays({ tea: ['assam', 'sencha'], minutes: Int32Array.of(4, 2) });
const longer = await spark.createDataFrame(table).selectExpr('minutes + 1 AS minutes').toArrow();
assert.deepEqual(longer.getChild('minutes')?.toArray(), Int32Array.of(5, 3));
