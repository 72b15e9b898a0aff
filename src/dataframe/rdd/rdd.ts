import { type Session, needsJavaScript } from '../../session/session.js';
import { SparkError } from '../../errors/spark-error.js';
import { checkGrowth, checkHeapAt } from '../../platform/heap.js';
import { checkOptions, wrongArgument } from '../arguments.js';
import { DataFrame } from '../data-frame.js';
import { relationOfRdd, type SchemaArgument, rowShapeOf } from '../relations/from-data.js';
import type { ActionOptions } from '../results/actions.js';
import { streamRows } from '../results/query-result.js';
import { sessionAction } from '../sessions.js';
import { checkFunction, guarded } from '../udf/failure.js';
import { compareContents, contentKey, isTuple } from '../values/equality.js';
import type { Row } from '../values/row.js';
import { rowExporter } from '../values/to-javascript.js';
import { type Chunks, flatMapped, gather, type ElementSource } from './elements.js';

/** A key and a value. At run time a `Row` of two fields will do as well. */
type Pair<Key, Value> = readonly [Key, Value];

/**
 * A lazy sequence of JavaScript values. Each action computes it anew, in this thread, as one
 * partition. Its functions must be synchronous. Keys are equal when they hold the same values, so
 * an array can be a key, and results by key come in the order in which the keys first appear.
 */
export class RDD<Element> {
  readonly #session: Session;
  readonly #source: ElementSource<Element>;

  /** RDDs come from `sparkContext` or from `df.rdd`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(session: Session, source: ElementSource<Element>);
  constructor(...parts: [never] | [Session, ElementSource<Element>]) {
    [this.#session, this.#source] = parts as [Session, ElementSource<Element>];
    if (this.#session.address !== undefined) throw needsJavaScript('RDDs');
  }

  /** @internal */
  get session(): Session {
    return this.#session;
  }

  map<Result>(transform: (element: Element) => Result): RDD<Result> {
    const call = userCode('map', transform);
    return this.#each((element) => [call(element)]);
  }

  flatMap<Result>(transform: (element: Element) => Iterable<Result>): RDD<Result> {
    const call = userCode('flatMap', transform);
    // A generator runs as it is read, so the reading is the user's code too.
    const read = guarded('flatMap', (results: Iterable<Result>) => [...results]);
    return this.#each((element) => read(call(element)));
  }

  filter(test: (element: Element) => unknown): RDD<Element> {
    const call = userCode('filter', test);
    return this.#each((element) => (call(element) ? [element] : []));
  }

  distinct(): RDD<Element> {
    return this.#each((element) => [[element, null] as const])
      .reduceByKey((first) => first)
      .keys();
  }

  union(other: RDD<Element>): RDD<Element> {
    if (!(other instanceof RDD) || other.#session !== this.#session) {
      throw new SparkError('INVALID_ARGUMENT', 'Expected an RDD of the same session.');
    }
    return new RDD(this.#session, async (engine) => {
      const sides = [await this.#source(engine), await other.#source(engine)];
      return async function* () {
        for (const compute of sides) yield* compute();
      };
    });
  }

  /** A stable sort, with `null` first. Arrays sort by their elements in turn. */
  sortBy(keyOf: (element: Element) => unknown, ascending = true): RDD<Element> {
    if (typeof ascending !== 'boolean') throw wrongArgument('ascending', 'a boolean', ascending);
    const direction = ascending ? 1 : -1;
    return this.keyBy(keyOf)
      .#whole(async (chunks) =>
        (await gather(chunks)).sort(([a], [b]) => direction * compareContents(a, b)),
      )
      .values();
  }

  keyBy<Key>(keyOf: (element: Element) => Key): RDD<[Key, Element]> {
    const call = userCode('keyBy', keyOf);
    return this.#each((element): [Key, Element][] => [[call(element), element]]);
  }

  groupBy<Key>(keyOf: (element: Element) => Key): RDD<[Key, Element[]]> {
    return this.keyBy(keyOf).groupByKey();
  }

  keys<Key>(this: RDD<Pair<Key, unknown>>): RDD<Key> {
    return this.#each((pair) => [partsOf(pair)[0]]);
  }

  values<Value>(this: RDD<Pair<unknown, Value>>): RDD<Value> {
    return this.#each((pair) => [partsOf(pair)[1]]);
  }

  mapValues<Key, Value, Result>(
    this: RDD<Pair<Key, Value>>,
    transform: (value: Value) => Result,
  ): RDD<[Key, Result]> {
    const call = userCode('mapValues', transform);
    return this.#each((pair): [Key, Result][] => {
      const [key, value] = partsOf(pair);
      return [[key, call(value)]];
    });
  }

  reduceByKey<Key, Value>(
    this: RDD<Pair<Key, Value>>,
    combine: (a: Value, b: Value) => Value,
  ): RDD<[Key, Value]> {
    const call = userCode('reduceByKey', combine);
    return this.#whole((pairs) => foldByKey(pairs, (value) => value, call));
  }

  groupByKey<Key, Value>(this: RDD<Pair<Key, Value>>): RDD<[Key, Value[]]> {
    const append = (values: Value[], value: Value) => (values.push(value), values);
    return this.#whole((pairs) => foldByKey(pairs, (value) => [value], append));
  }

  sortByKey<Key, Value>(this: RDD<Pair<Key, Value>>, ascending = true): RDD<Pair<Key, Value>> {
    return this.sortBy((pair) => partsOf(pair)[0], ascending);
  }

  /** The same as `spark.createDataFrame(rdd, schema)`. */
  toDF(schema: SchemaArgument = []): DataFrame {
    const shape = rowShapeOf(schema, this.#session.settings);
    const definition = this.#session.define((engine) => relationOfRdd(this.#source, shape, engine));
    return new DataFrame(this.#session, definition);
  }

  /** Here and in the other actions, the options govern the DataFrames that the RDD reads. */
  async collect(options?: ActionOptions): Promise<Element[]> {
    return gather(await this.#start(options));
  }

  async count(options?: ActionOptions): Promise<number> {
    let count = 0;
    await this.foreach(() => count++, options);
    return count;
  }

  /** Computes no more than it needs. */
  async take(count: number, options?: ActionOptions): Promise<Element[]> {
    if (!Number.isInteger(count)) throw wrongArgument('The count', 'a whole number', count);
    const taken: Element[] = [];
    if (count <= 0) return taken;
    for await (const chunk of await this.#start(options)) {
      for (const element of chunk) {
        if (taken.push(element) === count) return taken;
        checkHeapAt(taken.length);
      }
    }
    return taken;
  }

  async first(options?: ActionOptions): Promise<Element> {
    const taken = await this.take(1, options);
    if (taken.length === 0) throw noElements('first');
    return taken[0];
  }

  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await this.take(1, options)).length === 0;
  }

  async reduce(
    combine: (a: Element, b: Element) => Element,
    options?: ActionOptions,
  ): Promise<Element> {
    const call = userCode('reduce', combine);
    let total: { value: Element } | undefined;
    for await (const chunk of await this.#start(options)) {
      for (const element of chunk) total = { value: total ? call(total.value, element) : element };
    }
    if (!total) throw noElements('reduce');
    return total.value;
  }

  async foreach(visit: (element: Element) => void, options?: ActionOptions): Promise<void> {
    const call = userCode('foreach', visit);
    for await (const chunk of await this.#start(options))
      for (const element of chunk) call(element);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Element, void, undefined> {
    for await (const chunk of await this.#start()) yield* chunk;
  }

  #start(options: ActionOptions = {}): Promise<Chunks<Element>> {
    checkOptions(options);
    return sessionAction(this.#session, async (engine) => (await this.#source(engine))(), options);
  }

  #derive<Result>(transform: (chunks: Chunks<Element>) => Chunks<Result>): RDD<Result> {
    return new RDD(this.#session, async (engine) => {
      const compute = await this.#source(engine);
      return () => transform(compute());
    });
  }

  #each<Result>(expand: (element: Element) => Iterable<Result>): RDD<Result> {
    return this.#derive(async function* (chunks) {
      for await (const chunk of chunks) yield flatMapped(chunk, expand);
    });
  }

  #whole<Result>(compute: (chunks: Chunks<Element>) => Promise<Iterable<Result>>): RDD<Result> {
    return this.#derive(async function* (chunks) {
      yield await compute(chunks);
    });
  }
}

/** @internal */
export function rddOfFrame({ session, definition }: DataFrame): RDD<Row> {
  return new RDD(session, async (engine) => {
    const result = await engine.start(await definition.result);
    return () => streamRows(result, rowExporter);
  });
}

function userCode<Values extends unknown[], Result>(
  method: string,
  body: (...values: Values) => Result,
): (...values: Values) => Result {
  checkFunction(`The argument of ${method}`, body);
  return guarded(body.name || method, body);
}

function partsOf<Key, Value>(pair: Pair<Key, Value>): Pair<Key, Value> {
  const parts: unknown[] = isTuple(pair) ? [...pair] : [];
  if (parts.length === 2) return parts as [Key, Value];
  throw wrongArgument('An element', 'a pair of a key and a value', pair);
}

async function foldByKey<Key, Value, Total>(
  chunks: Chunks<Pair<Key, Value>>,
  start: (value: Value) => Total,
  add: (total: Total, value: Value) => Total,
): Promise<Iterable<[Key, Total]>> {
  const totals = new Map<string, [Key, Total]>();
  let count = 0;
  for await (const chunk of chunks) {
    for (const pair of chunk) {
      checkHeapAt(count++);
      const [key, value] = partsOf(pair);
      const text = contentKey(key);
      const entry = totals.get(text);
      if (entry) entry[1] = add(entry[1], value);
      else checkGrowth(totals.set(text, [key, start(value)]).size, 'table');
    }
  }
  return totals.values();
}

function noElements(method: string): SparkError {
  return new SparkError('INVALID_ARGUMENT', `The RDD is empty, and ${method} needs an element.`);
}
