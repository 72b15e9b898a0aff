export default {
  arithmetic: ({ F, staff }) =>
    staff.select(
      F.col('id').plus(1),
      F.col('id').minus(0.5),
      F.col('id').multiply(F.col('age')),
      F.col('id').divide(2),
      F.col('id').mod(2),
      F.col('id').negate(),
    ),
  comparisons: ({ F, staff }) =>
    staff.select(
      F.col('age').eq(25),
      F.col('age').neq(25),
      F.col('age').lte(36),
      F.col('age').eqNullSafe(null),
      F.col('age').between(25, 36),
    ),
  'a chain of conditions': ({ F, staff }) =>
    staff.select(
      F.col('id').gt(1).and(F.col('id').gt(2)).and(F.col('id').gt(3)).and(F.col('id').gt(4)),
    ),
  bits: ({ F, staff }) =>
    staff.select(
      F.col('id').bitwiseAND(3),
      F.col('id').bitwiseOR(8),
      F.col('id').bitwiseXOR(1),
      F.bitwise_not('id'),
      F.shiftleft('id', 2),
    ),
  'tests of text': ({ F, staff }) =>
    staff.select(
      F.col('name').startswith('A'),
      F.col('name').endswith('o'),
      F.col('name').contains('d'),
      F.col('name').like('%d%'),
      F.col('name').ilike('a%'),
      F.col('name').rlike('^[A-C]'),
    ),
  substr: ({ F, staff }) =>
    staff.select(F.col('name').substr(2, 1), F.col('name').substr(F.col('id'), F.lit(1))),
  isin: ({ F, staff }) =>
    staff.select(F.col('name').isin(['Ada', 'Bo']), F.col('age').isin(25, 41)),
  'tests of NULL and NaN': ({ F, gaps }) =>
    gaps.select(F.col('x').isNull(), F.col('x').isNotNull(), F.col('x').isNaN()),
  when: ({ F, staff }) =>
    staff.select(
      F.when(F.col('age').lt(30), 'young').when(F.col('age').lt(40), 'middle').otherwise('senior'),
      F.when(F.col('id').eq(1), F.col('pay')),
    ),
  'otherwise twice': ({ F, staff }) =>
    staff.select(F.when(F.lit(true), 1).otherwise(2).otherwise(3)),
  casts: ({ F, staff }) =>
    staff.select(
      F.col('age').cast('double'),
      F.col('name').astype('int'),
      F.col('name').try_cast('date'),
      F.col('id').plus(1).cast('string'),
      F.col('id').alias('k').cast('long'),
    ),
  'a cast to an unknown type': ({ F, staff }) => staff.select(F.col('age').cast('dubble')),
  constants: ({ spark, F }) =>
    spark
      .range(1)
      .select(
        F.lit(1),
        F.lit(3000000000),
        F.lit(1.5),
        F.lit('a'),
        F.lit(true),
        F.lit(null),
        F.lit([1, 2]),
      ),
  'getItem and getField': ({ F, nested }) =>
    nested.select(
      F.col('list').getItem(0),
      F.col('dict').getItem('a'),
      F.col('home').getField('geo').getField('y'),
    ),
  withField: ({ F, nested }) =>
    nested.select(
      F.col('home').withField('CITY', F.lit(1)),
      F.col('home').withField('geo.z', F.col('id')).alias('deep'),
    ),
  'withField of a new field': ({ F, nested }) =>
    nested.select(F.col('home').withField('zip', F.lit('0150'))),
  'withField under an unknown field': ({ F, nested }) =>
    nested.select(F.col('home').withField('absent.z', F.lit(1))),
  'withField of no struct': ({ F, nested }) => nested.select(F.col('id').withField('z', F.lit(1))),
  dropFields: ({ F, nested }) =>
    nested.select(
      F.col('home').dropFields('city'),
      F.col('home').dropFields('geo.x', 'absent').alias('deep'),
    ),
  'dropFields of all fields': ({ F, nested }) =>
    nested.select(F.col('home').dropFields('city', 'geo')),
  'several aliases': ({ F, nested }) => nested.select(F.explode('dict').alias('k', 'v')),
  'name and expr': ({ F, staff }) =>
    staff.select(F.col('id').name('key'), F.expr('(((id + 5) * 200) - 6) < age'), F.column('name')),
};
