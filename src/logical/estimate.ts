/** What the optimizer expects of some rows. It guides costs, never answers. */
export interface Estimate {
  readonly rowCount: number;
  /** By the id of the column. */
  readonly profiles: ReadonlyMap<number, ColumnProfile>;
}

/** What is known or guessed about the values of a column. */
export interface ColumnProfile {
  /**
   * How many distinct values the column draws from. A filter on other columns leaves this alone,
   * so it may exceed the number of rows.
   */
  readonly distinct: number;
  /** Whether `distinct` is only the number of rows, for want of anything better. */
  readonly isGuess: boolean;
  readonly nullFraction?: number;
  readonly range?: ValueRange;
}

/** The least and greatest value, for types that are held as numbers. */
export interface ValueRange {
  readonly low: number;
  readonly high: number;
}
