import type { Session } from '../../session/session.js';
import { wrongArgument } from '../arguments.js';
import { DataFrameReader } from '../reader.js';
import { RDD } from './rdd.js';

/** Where RDDs come from. */
export class SparkContext {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /**
   * An RDD of the elements as they are now.
   * @param _slices Accepted so that Spark programs carry over. An RDD has one partition.
   */
  parallelize<Element>(elements: Iterable<Element>, _slices?: number): RDD<Element> {
    if (!(Symbol.iterator in Object(elements))) {
      throw wrongArgument('The elements', 'an array or another iterable', elements);
    }
    const copy = [...elements];
    return new RDD(this.#session, () => () => [copy]);
  }

  /** The lines of a file, or of those in a folder. */
  textFile(path: string): RDD<string> {
    const lines = new DataFrameReader(this.#session).format('text').load(path);
    return lines.rdd.map((row) => row.getString(0));
  }
}
