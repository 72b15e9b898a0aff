import { SparkSession } from '../dataframe/spark-session.js';
import { viewNameFor } from './additions/view-names.js';
import type { Setup } from './arguments.js';
import { isPipe } from './piped-input.js';
import { registerView } from './views.js';

/** Runs `work` in a session that has the settings, the database and the views of the request. */
export async function withSession<Result>(
  { settings, remote, database, data, views, readOptions }: Setup,
  work: (spark: SparkSession) => Promise<Result>,
): Promise<Result> {
  const builder = SparkSession.builder().config(Object.fromEntries(settings));
  const spark = (remote === undefined ? builder : builder.remote(remote)).create();
  try {
    if (database !== undefined) await spark.catalog.setCurrentDatabase(database);
    const taken = views.map(([name]) => name.toLowerCase());
    for (const [name, path] of views) await registerView(spark, name, path, readOptions);
    for (const path of data) {
      const name = viewNameFor(isPipe(path) ? 'stdin' : path, taken);
      taken.push(name);
      await registerView(spark, name, path, readOptions);
    }
    return await work(spark);
  } finally {
    await spark.stop();
  }
}
