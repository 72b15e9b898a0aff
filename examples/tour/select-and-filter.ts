/** Looking at a DataFrame, and choosing, filtering, computing and sorting its columns. */
import { functions as F, StringType } from 'kindling-sql';
import { readStaff } from './setup.js';

const { col, lit } = F;
const staff = readStaff();

await staff.show();
await staff.show(2, { truncate: false });
await staff.describe().show();
await staff.select('age', 'salary').summary().show();

// A name, F.col, F.column, F.expr and df.col all refer to a column.
await staff
  .select('name', col('age'), F.column('team'), F.expr('salary'), staff.col('hired'))
  .show(1);
await staff.select(['name', 'age']).show(1);
await staff.select('*', lit(1).alias('one')).show(1);
await staff.select(col('name').alias('person')).show(1);
await staff.drop('team').withColumnRenamed('name', 'first_name').show(1);
await staff.toDF('who', 'years', 'unit', 'pay', 'since').show(1);

// Operators are methods. These build the same expression as the SQL text beside them.
await staff
  .select(
    col('age').minus(5),
    F.expr('age').minus(5),
    F.expr('age - 5'),
    col('age').plus(3).multiply(150).minus(9).lt(col('salary')).alias('by methods'),
    F.expr('(((age + 3) * 150) - 9) < salary').alias('by text'),
  )
  .show(4);

const conditions = [
  col('age').gt(40),
  staff.col('age').gt(45),
  'age < 30',
  col('age').gt(30).and(col('team').eq('Brewing')),
  col('age').lt(30).or(col('team').eq('Sales')),
  col('age').gt(30).not(),
  col('name').startswith('G'),
  col('name').endswith('ra'),
  col('name').contains('ri'),
  col('name').like('%i_a'),
  col('name').rlike('^[B-D].*[aeiou]$'),
  col('team').isin(['Sales', 'Legal']),
  col('age').isNull(),
  col('age').between(31, 45),
];
for (const condition of conditions)
  await staff.filter(condition).agg(F.collect_list('name')).show(1, { truncate: false });
await staff.where(col('age').isNotNull()).select('team').distinct().orderBy('team').show();

const band = F.when(col('age').lt(30), 'junior')
  .when(col('age').lt(50), 'senior')
  .otherwise('other');
await staff
  .withColumn('name', F.upper(col('name')))
  .withColumn('bonus', col('salary').multiply(0.15))
  .withColumn('country', lit('NO'))
  .withColumn('band', band)
  .withColumns({ short: F.lower(col('team')), later: col('age').plus(10), size: F.length('name') })
  .withColumn('badge', F.concat(col('name'), lit(' / '), col('team')))
  .drop('hired', 'salary')
  .show(4);
await staff.select(col('age').cast('double'), col('salary').cast(new StringType())).printSchema();

const people = staff.select('name', 'age', 'team');
await people.orderBy('age', 'name').show(3);
await people.orderBy(col('age').desc()).show(2);
await people.orderBy(F.desc('name')).show(2);
await people.orderBy(['team', 'name']).show(2);
await people.orderBy(col('team').asc(), col('age').desc()).show(2);
await people.orderBy(col('age').asc_nulls_first()).show(1);
await people.sort(col('age').desc_nulls_last(), 'name').show();

// NULLs can be dropped, filled, or replaced in a column of their own.
await people.dropna({ subset: ['age'] }).show();
await people.fillna({ age: 0, name: 'unknown' }).show(4);
await people.withColumn('known', F.when(col('age').isNull(), 0).otherwise(col('age'))).show(4);
