/** What the runner needs of a SQL engine. Kindling and real Spark each stand behind it. */
export interface Engine {
  /** The name that `skipif` and `onlyif` use. */
  readonly name: string;
  run(sql: string): Promise<Outcome>;
}

export type Outcome = Answer | Failure;

export interface Answer {
  readonly kind: 'answer';
  /** The names and types of the columns: `struct<a:int,b:string>`. */
  readonly schema: string;
  /** Each cell as the `spark-sql` shell prints it. */
  readonly rows: readonly (readonly string[])[];
}

export interface Failure {
  readonly kind: 'failure';
  /** None where Spark has no stable name for the error. */
  readonly condition?: string;
  readonly message: string;
}

/** Every file starts from these, so that results do not depend on the machine. */
export const STARTING_SETTINGS: Readonly<Record<string, string>> = {
  'spark.sql.ansi.enabled': 'false',
  'spark.sql.session.timeZone': 'UTC',
};
