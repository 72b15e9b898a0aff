import { type DataFrame, type Progress, SparkSession } from 'kindling-sql';
import { quoted } from '../names.js';
import { readOptionsFor, viewNameFor } from './files.js';
import type { Calls, Catalog, Result, Row } from './protocol.js';
import { SAMPLE_TABLES } from './samples.js';

const MOST_ROWS = 5_000_000;

/** A session, and its last result. The rows stay here, in columns, and the page asks for a few. */
export class Workspace implements Calls {
  readonly #spark = SparkSession.builder().create();
  readonly #files = new Map<string, string>();
  #result: DataFrame | undefined;
  #resultId = 0;
  #running = new AbortController();

  constructor(private readonly onProgress: (progress: Progress) => void) {
    for (const sql of SAMPLE_TABLES) this.#spark.sql(sql);
  }

  /** Gives the name of its view. A file of the same name takes the place of the earlier one. */
  async addFile(file: File): Promise<string> {
    const taken = (await this.#spark.catalog.listTables()).map(({ name }) => name.toLowerCase());
    const name = this.#files.get(file.name) ?? viewNameFor(file.name, taken);
    await this.#spark.read.load(file, readOptionsFor(file.name)).createOrReplaceTempView(name);
    this.#files.set(file.name, name);
    return name;
  }

  async catalog(): Promise<Catalog> {
    const { catalog } = this.#spark;
    const tables = (await catalog.listTables()).map(async ({ name }) => {
      // A view whose table was dropped has no columns to tell of.
      const columns = await catalog.listColumns(quoted(name)).catch(() => []);
      return { name, columns: columns.map(({ name, dataType }) => ({ name, type: dataType })) };
    });
    const functions = (await catalog.listFunctions())
      .filter(({ name }) => /^\w+$/.test(name))
      .map(({ name, description }) => ({ name, doc: description ?? '' }));
    return { tables: await Promise.all(tables), functions };
  }

  async run(sql: string): Promise<Result> {
    this.#running = new AbortController();
    const options = { signal: this.#running.signal, onProgress: this.onProgress };
    const id = ++this.#resultId;
    this.#result?.unpersist();
    const frame = await this.#spark.sql(sql, undefined, options);
    const columns = (await frame.dtypes()).map(([name, type]) => ({ name, type }));
    this.#result = frame.limit(MOST_ROWS + 1).cache();
    const count = await this.#result.count(options);
    return { id, columns, rowCount: Math.min(count, MOST_ROWS), isCut: count > MOST_ROWS };
  }

  async cancel(): Promise<void> {
    this.#running.abort();
  }

  /** The texts are Spark's, and the values tell NULL from the string 'NULL'. */
  async rows(id: number, start: number, count: number): Promise<Row[]> {
    if (!this.#result || id !== this.#resultId) return [];
    const page = this.#result.offset(start).limit(count);
    const [texts, values] = await Promise.all([page.collectStrings(), page.collectArrays()]);
    return texts.map((row, at) =>
      row.map((text, column) => (text === 'NULL' && values[at][column] === null ? null : text)),
    );
  }

  async plan(sql: string): Promise<string | undefined> {
    const [[text]] = await this.#spark.sql(`EXPLAIN EXTENDED ${sql}`).collectStrings();
    return /^== Optimized Logical Plan ==\n(.*)\n\n== Physical Plan ==$/ms.exec(text)?.[1];
  }
}
