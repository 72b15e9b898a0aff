import { SparkSession } from '../dataframe/spark-session.js';
import type { Request } from './arguments.js';
import { registerView } from './views.js';

/** Runs `work` in a session that has the settings, the database and the views of the request. */
export async function withSession<Result>(
  { settings, remote, database, views }: Request,
  work: (spark: SparkSession) => Promise<Result>,
): Promise<Result> {
  const builder = SparkSession.builder().config(Object.fromEntries(settings));
  const spark = (remote === undefined ? builder : builder.remote(remote)).create();
  try {
    if (database !== undefined) await spark.catalog.setCurrentDatabase(database);
    for (const [name, path] of views) await registerView(spark, name, path);
    return await work(spark);
  } finally {
    await spark.stop();
  }
}
