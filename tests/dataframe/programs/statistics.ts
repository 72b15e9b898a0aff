export default {
  dropna: ({ gaps }) => gaps.dropna(),
  'dropna where all are missing': ({ gaps }) => gaps.na.drop('all'),
  'dropna with a threshold': ({ gaps }) => gaps.dropna({ thresh: 2 }),
  'dropna of a subset': ({ gaps }) => gaps.dropna({ how: 'all', subset: ['n', 'x'] }),
  'dropna of a field': ({ nested }) => nested.dropna({ subset: 'home.city' }),
  'dropna of an unknown column': ({ gaps }) => gaps.dropna({ subset: ['absent'] }),
  'fillna with a number': ({ gaps }) => gaps.fillna(7.9),
  'fillna with text and with a boolean': ({ gaps }) => gaps.na.fill('?').na.fill(true),
  'fillna of a subset': ({ gaps }) => gaps.fillna(0, { subset: ['x', 's'] }),
  'fillna with a map': ({ gaps }) => gaps.fillna({ n: '12', x: 0, S: 5 }),
  'fillna with a value that does not fit': ({ gaps }) => gaps.fillna({ n: 'many' }),
  'fillna of an unknown column': ({ gaps }) => gaps.fillna({ absent: 1 }),
  'fillna of a decimal and a date': ({ F, sales }) =>
    sales
      .withColumn('price', F.when(F.col('qty').gt(2), F.col('price')))
      .fillna(1.005)
      .fillna('x'),
  'replace a number': ({ staff }) => staff.replace(25, 26.5),
  'replace lists': ({ staff }) => staff.na.replace(['Ada', 'Bo'], ['Bo', null], { subset: 'name' }),
  'replace several by one': ({ staff }) => staff.replace([10, 20], 0, { subset: ['dept', 'name'] }),
  'replace by a map': ({ gaps }) =>
    gaps
      .replace(
        new Map([
          [NaN, 0],
          [1, 2],
        ]),
      )
      .replace({ a: 'z' })
      .replace(true, false),
  'replace in a field': ({ nested }) => nested.replace('Oslo', 'Bergen', { subset: 'home.city' }),
  'replace of mixed kinds': ({ staff }) => staff.replace('Ada', 1),
  describe: ({ sales }) => sales.describe(),
  'describe some columns': ({ staff }) => staff.describe('name', 'id'),
  'describe no rows': ({ depts }) => depts.limit(0).describe(),
  'describe no fit column': ({ sales }) => sales.select('day').describe(),
  summary: ({ staff }) => staff.select('id', 'name').summary(),
  'summary of chosen statistics': ({ sales }) =>
    sales.summary('count_distinct', 'approx_count_distinct', '10%', 'MAX'),
  'summary of numbers in text': ({ F, staff }) =>
    staff.select(F.col('id').cast('string')).summary(),
  'summary of an unknown statistic': ({ staff }) => staff.summary('mode'),
  corr: ({ spark }) =>
    spark.range(5).selectExpr('id', 'nullif(id * -2, 0) AS twice').corr('id', 'twice'),
  cov: ({ staff }) => staff.stat.cov('id', 'age'),
  'cov of text': ({ staff }) => staff.stat.cov('id', 'name'),
  approxQuantile: ({ staff }) => staff.approxQuantile('age', [0.01, 0.5, 0.99], 0.001),
  'approxQuantile of several columns': ({ gaps }) =>
    gaps.stat.approxQuantile(['n', 'x'], [0.25, 0.75], 0.01),
  crosstab: ({ sales }) => sales.crosstab('item', 'store'),
  'crosstab with NULL as a column': ({ staff }) => staff.stat.crosstab('age', 'dept'),
  sampleBy: ({ spark, F }) =>
    spark
      .range(40)
      .withColumn('k', F.col('id').mod(3))
      .sampleBy(
        'k',
        new Map([
          [0, 0.3],
          [1, 0.6],
        ]),
        { seed: 5 },
      ),
};
