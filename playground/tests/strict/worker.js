import { SparkSession } from 'kindling-sql';

const spark = SparkSession.builder().create();
spark.read
  .parquet('/cities.parquet')
  .count()
  .catch((error) => error.message)
  .then((answer) => globalThis.postMessage(answer));
