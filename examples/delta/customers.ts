// Keeps every version of each customer: a slowly changing dimension of type 2.
import {
  type DataFrame,
  DeltaTable,
  functions as F,
  type SparkSession,
  Window,
} from 'kindling-sql';

const RAW = 'id INT, name STRING, city STRING, changed_at TIMESTAMP';

/** Loads a file of changes. Loading it again changes nothing. */
export async function loadCustomers(spark: SparkSession, path: string): Promise<void> {
  await spark.sql(`
    CREATE TABLE IF NOT EXISTS customers (
      id INT NOT NULL, name STRING, city STRING, valid_from TIMESTAMP NOT NULL, valid_to TIMESTAMP
    ) USING delta`);
  await latestOf(
    spark.read.schema(RAW).option('mode', 'FAILFAST').json(path),
  ).createOrReplaceTempView('latest');

  // A changed customer comes twice: once to close the current row, and once, with a key that
  // matches nothing, to open the next. One MERGE does both, so no reader sees only one of them.
  const staged = spark.sql(`
    WITH changed AS (
      SELECT latest.* FROM latest
      LEFT JOIN customers old ON old.id = latest.id AND old.valid_to IS NULL
      WHERE old.id IS NULL OR (
        latest.changed_at > old.valid_from
        AND NOT (latest.name <=> old.name AND latest.city <=> old.city))
    )
    SELECT id AS closes, * FROM changed UNION ALL SELECT NULL, * FROM changed`);

  await DeltaTable.forName(spark, 'customers')
    .alias('old')
    .merge(staged.alias('new'), 'old.id = new.closes AND old.valid_to IS NULL')
    .whenMatchedUpdate({ valid_to: 'new.changed_at' })
    .whenNotMatchedInsert('new.closes IS NULL', {
      id: 'id',
      name: 'name',
      city: 'city',
      valid_from: 'changed_at',
    })
    .execute();
}

/** A file may repeat a change, or hold several of one customer. The last counts. */
function latestOf(raw: DataFrame): DataFrame {
  const newestFirst = Window.partitionBy('id').orderBy(F.desc('changed_at'));
  return raw.withColumn('place', F.row_number().over(newestFirst)).where('place = 1').drop('place');
}
