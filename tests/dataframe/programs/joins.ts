export default {
  'by one name': ({ staff, depts }) => staff.join(depts, 'dept'),
  left: ({ staff, depts }) => staff.join(depts, 'dept', 'left'),
  right: ({ staff, depts }) => staff.join(depts, ['dept'], 'right_outer'),
  full: ({ staff, depts }) => staff.join(depts, 'dept', 'outer'),
  semi: ({ staff, depts }) => staff.join(depts, 'dept', 'left_semi'),
  anti: ({ staff, depts }) => staff.join(depts, 'dept', 'leftanti'),
  crossJoin: ({ staff, depts }) => depts.crossJoin(staff.select('id').limit(2)),
  'with no condition': ({ depts }) => depts.join(depts.select('title')),
  'an unknown type': ({ staff, depts }) => staff.join(depts, 'dept', 'sideways'),
  'an unknown key': ({ staff, depts }) => staff.join(depts, 'title'),
  'by a condition': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept')).and(staff.col('id').gt(1)), 'inner'),
  'by a list of conditions': ({ staff, depts }) =>
    staff.join(
      depts,
      [staff.col('dept').eq(depts.col('dept')), depts.col('title').neq('tools')],
      'left',
    ),
  'a name that both sides have': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept'))).select('dept'),
  'the column of each side': ({ staff, depts }) =>
    staff
      .join(depts, staff.col('dept').eq(depts.col('dept')), 'full')
      .select(depts.col('dept'), staff.col('dept'), 'name'),
  'the star of one side': ({ staff, depts }) =>
    staff
      .join(depts, staff.col('dept').eq(depts.col('dept')), 'left')
      .select(depts.col('*'), staff.col('id')),
  'drop of the column of one side': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept')), 'left').drop(depts.col('dept')),
  'drop of a name that both sides have': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept'))).drop('dept'),
  'drop of an ambiguous Column': ({ F, staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept'))).drop(F.col('dept')),
  'a rename of a name that both sides have': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept'))).withColumnRenamed('dept', 'd'),
  'the keys that a join by name merged': ({ staff, depts }) =>
    staff.join(depts, 'dept', 'full').select('dept', staff.col('dept'), depts.col('dept')),
  'a merged key after withColumn': ({ F, staff, depts }) =>
    staff.join(depts, 'dept', 'left').withColumn('one', F.lit(1)).select('one', depts.col('dept')),
  'a merged key after drop': ({ staff, depts }) =>
    staff.alias('s').join(depts.alias('d'), 'dept', 'left').drop('age').select('id', 'd.dept'),
  'grouping by the column of one side': ({ F, staff, depts }) =>
    staff
      .join(depts, staff.col('dept').eq(depts.col('dept')))
      .groupBy(depts.col('dept'))
      .agg(F.max(staff.col('dept')))
      .orderBy(depts.col('dept')),
  'fillna after a join': ({ staff, depts }) =>
    staff.join(depts, staff.col('dept').eq(depts.col('dept')), 'left').fillna(-1),
  'a self-join by aliases': ({ F, staff }) =>
    staff
      .alias('a')
      .join(staff.alias('b'), F.col('a.age').lt(F.col('b.age')))
      .select('a.name', 'b.name'),
  'a self-join on one column': ({ depts }) =>
    depts.join(depts, depts.col('dept').eq(depts.col('dept'))),
  'a self-join by name': ({ depts }) => depts.join(depts, 'dept'),
  'a self-join with an unclear column': ({ depts }) =>
    depts.join(depts, 'dept').select(depts.col('title')),
  'a self-join with an unclear condition': ({ staff }) =>
    staff.join(staff, staff.col('id').gt(staff.col('age'))),
  'a join with its own aggregate': ({ F, staff }) => {
    const most = staff.groupBy('dept').agg(F.max('pay').alias('most'));
    return staff
      .join(most, staff.col('dept').eq(most.col('dept')))
      .select('name', most.col('most'));
  },
  'a join with its own renamed copy': ({ staff }) => {
    const boss = staff.toDF('bid', 'boss', 'bdept', 'bage', 'bpay');
    return staff
      .join(boss, staff.col('id').eq(boss.col('bid').plus(1)))
      .select(staff.col('name'), boss.col('boss'));
  },
  'three tables': ({ staff, depts }) => {
    const more = depts.withColumnRenamed('title', 'again');
    return staff.join(depts, 'dept').join(more, 'dept').select('name', 'title', more.col('again'));
  },
  'on NULL-safe equality': ({ F, gaps }) =>
    gaps
      .alias('a')
      .join(gaps.alias('b'), F.col('a.n').eqNullSafe(F.col('b.n')))
      .select('a.s', 'b.s'),
  lateralJoin: ({ F, staff, depts }) =>
    depts.alias('d').lateralJoin(
      staff
        .alias('s')
        .filter(F.col('s.dept').eq(F.col('d.dept').outer()))
        .select('name'),
      F.lit(true),
      'left',
    ),
  'a scalar subquery': ({ F, staff }) =>
    staff.filter(F.col('pay').gt(staff.select(F.avg('pay')).scalar())),
  'an exists subquery': ({ F, staff, depts }) =>
    depts.alias('d').filter(
      staff
        .alias('s')
        .filter(F.col('s.dept').eq(F.col('d.dept').outer()))
        .exists(),
    ),
  'isin a DataFrame': ({ F, staff, depts }) =>
    staff.filter(F.col('dept').isin(depts.select('dept'))),
  'a dropped key by its bare name': ({ staff, depts }) =>
    staff.join(depts, 'dept').drop('dept').select('dept'),
  'drop of a merged key': ({ staff, depts }) =>
    staff.join(depts, 'dept', 'left').drop(depts.col('dept')),
  'the star of the side that lost its key': ({ staff, depts }) =>
    staff.join(depts, 'dept', 'left').select(depts.col('*')),
  'two filters of one DataFrame': ({ staff }) =>
    staff.filter('id < 3').join(staff.filter('id > 2'), staff.col('age').eq(staff.col('age'))),
};
