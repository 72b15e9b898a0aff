// Stands in for the package when the scorer runs a suite, so that real Spark gets the scorer's own
// set-up. Each statement goes to Spark, and its outcome to the parent process.
import type { Outcome } from '../../src/sqllogic/engine.js';
import { installPySpark } from '../oracle/install.js';
import { RealSpark } from '../oracle/real-spark.js';

/** The JavaScript functions that the scorer registers, as SQL functions. */
const SQL_FUNCTIONS: Readonly<Record<string, string>> = {
  booleq: '(a BOOLEAN, b BOOLEAN) RETURN a = b',
  boolne: '(a BOOLEAN, b BOOLEAN) RETURN a <> b',
  vol: '(text STRING) RETURN text',
};

const spark = new RealSpark(installPySpark());
process.on('disconnect', () => void spark.stop());

/** The scorer would take a failure of Spark itself for that of a statement, and go on. */
function giveUp(error: unknown): never {
  console.error(error);
  process.exit(1);
}

export class SparkSession {
  #ready: Promise<unknown> = spark.startSession();

  static builder(): SparkSession {
    return new SparkSession();
  }

  readonly udf = {
    register: (name: string) =>
      this.#run(`CREATE TEMPORARY FUNCTION ${name}${SQL_FUNCTIONS[name]}`),
  };

  config(key: string, value: string): this {
    if (key !== 'spark.sql.warehouse.dir') void this.#run(`SET ${key}=${value}`);
    return this;
  }

  create(): this {
    return this.config('spark.sql.ansi.enabled', 'false');
  }

  async sql(text: string): Promise<object> {
    const outcome = await this.#run(text);
    process.send?.({ recorded: outcome });
    const schema = { fields: [], catalogString: () => '' };
    return { collectStrings: () => [], schema: () => schema };
  }

  stop(): void {
    // The next suite's session clears up.
  }

  #run(sql: string): Promise<Outcome> {
    const outcome = this.#ready.then(() => spark.run(sql)).catch(giveUp);
    this.#ready = outcome;
    return outcome;
  }
}
