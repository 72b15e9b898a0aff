import type { SparkSession } from '../src/index.js';
import type { Engine, Outcome } from '../src/sqllogic/engine.js';
import type { Database, Settings } from './generate/cases.js';
import { creationOf, type Table } from './generate/tables.js';

const TIME_LIMIT_MS = 60_000;

/** Runs queries on an engine, first sending it whichever settings and tables it lacks. */
export class Runner {
  #settings: Settings = {};
  readonly #tables = new Map<string, string>();
  #lastTables: readonly Table[] = [];

  constructor(private readonly engine: Engine) {}

  async run({ settings, tables }: Database, query: string, extra: Settings = {}): Promise<Outcome> {
    if (tables !== this.#lastTables) {
      await this.#apply(settings);
      for (const table of tables) await this.#create(table, settings);
      this.#lastTables = tables;
    }
    await this.#apply({ ...settings, ...extra });
    return this.engine.run(query);
  }

  async #apply(settings: Settings): Promise<void> {
    for (const key of Object.keys({ ...this.#settings, ...settings })) {
      if (settings[key] === this.#settings[key]) continue;
      await this.#execute(key in settings ? `SET ${key} = ${settings[key]}` : `RESET ${key}`);
    }
    this.#settings = settings;
  }

  async #create(table: Table, settings: Settings): Promise<void> {
    const statements = creationOf(table);
    const version = JSON.stringify([statements, settings]);
    if (this.#tables.get(table.name) === version) return;
    await this.#execute(`DROP VIEW IF EXISTS ${table.name}`);
    for (const statement of statements) await this.#execute(statement);
    this.#tables.set(table.name, version);
  }

  async #execute(statement: string): Promise<void> {
    const outcome = await this.engine.run(statement);
    if (outcome.kind === 'failure') {
      throw new Error(`${this.engine.name} could not run ${statement}\n${outcome.message}`);
    }
  }
}

/**
 * The session may come from a build, whose errors are no instances of the source's classes.
 * A schema costs a second analysis, and no setting that the self checks vary has a say in it.
 */
export function engineOf(spark: SparkSession, { withSchemas = true } = {}): Engine {
  return {
    name: 'kindling',
    async run(sql) {
      const signal = AbortSignal.timeout(TIME_LIMIT_MS);
      try {
        const frame = spark.sql(sql);
        const schema = withSchemas ? (await frame.schema()).catalogString() : '';
        return { kind: 'answer', schema, rows: await frame.collectStrings({ signal }) };
      } catch (error) {
        const { condition, message } = error as Error & { condition?: string };
        const isNamed = condition !== undefined && !signal.aborted;
        return { kind: 'failure', condition: isNamed ? condition : 'INTERNAL_ERROR', message };
      }
    },
  };
}
