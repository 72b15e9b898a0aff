/**
 * What the compiler knows of a DataFrame's rows. A row type is one of three kinds:
 * - declared, such as `{ id: number }`: exactly these columns, and reading another is an error;
 * - inferred, `{ id: number } & PlainRow`: these columns, and any other name reads as `unknown`;
 * - partial, `{ id: number } & MoreColumns`: there may be others, whose names are not known.
 */

/** A row of which nothing is known. */
export type PlainRow = Record<string, unknown>;

/** Marks a row type that lists only some of the columns. */
export type MoreColumns = Record<string | symbol, unknown>;

/** A column's name and the type of its values. Unions of these keep long chains shallow. */
export type Entry = readonly [name: string, value: unknown];

/** The row without its index signatures. */
export type Known<Row> =
  Besides<Besides<Row, PlainRow>, MoreColumns> extends infer Listed
    ? unknown extends Listed
      ? Record<never, never>
      : string extends keyof Listed
        ? Filtered<Row>
        : Listed
    : never;

/** Takes a part out of an intersection at once, where `Filtered` visits every column. */
type Besides<Whole, Part> = [Whole] extends [Part & infer Others] ? Others : Whole;

type Filtered<Row> = {
  [
    Name in keyof Row as string extends Name ? never : Name extends string ? Name : never
  ]: Row[Name];
};

export type NameIn<Row> = keyof Known<Row> & string;

/** Any name will do, and an editor offers the known ones. */
export type ColumnName<Row> = NameIn<Row> | (string & Record<never, never>);

export type EntriesOf<Row> = EntriesAt<Known<Row>, keyof Known<Row>>;

type EntriesAt<Fields, Name extends keyof Fields> = Name extends unknown
  ? EntryFor<Name, Fields[Name]>
  : never;

/** Through an alias, a column that many steps pass on is one type, and not one for each. */
export type EntryFor<Name, Value> = [Name, Value];

export type TypeAt<Row, Name> = Name extends NameIn<Row> ? Known<Row>[Name] : unknown;

export type IsPartial<Row> = symbol extends keyof Row
  ? true
  : [NameIn<Row>] extends [never]
    ? true
    : false;

/** What a row type has beside its columns. */
export type RestOf<Row> =
  IsPartial<Row> extends true ? MoreColumns : string extends keyof Row ? PlainRow : unknown;

/** The rest of a row whose columns are all listed, and come from those of `Row`. */
export type CompleteRestOf<Row> = string extends keyof Row ? PlainRow : unknown;

export type RowOf<Entries, Rest = PlainRow> = [Entries] extends [never]
  ? PlainRow
  : Columns<Entries> & Rest;

type Columns<Entries> = [Entries] extends [infer All extends Entry]
  ? { [Each in All as Each[0]]: Each[1] }
  : never;

/** The name, if it is one known string: not `string`, a pattern or a union. */
export type Literal<Name, Whole = Name> = Name extends string
  ? Record<never, never> extends Record<Name, true>
    ? never
    : [Whole] extends [Name]
      ? Name
      : never
  : never;

/** Names match in any case of letters, as by default in Spark. */
export type Without<
  Entries,
  Names extends string,
  Folded = Lowercase<Names>,
> = Entries extends Entry ? (FoldedName<Entries> extends Folded ? never : Entries) : never;

type FoldedName<Each extends Entry> = Lowercase<Each[0]>;

export type Nullable<Entries> = Entries extends Entry ? [Entries[0], Entries[1] | null] : never;

/** The same columns, whose values may have been converted. */
export type Untyped<Row> = RowOf<UnknownValues<EntriesOf<Row>>, RestOf<Row>>;

export type UnknownValues<Entries> = Entries extends Entry ? [Entries[0], unknown] : never;

interface Offer<Row> {
  // Two of these compare as equal, since the compiler erases `Given`.
  row<Given extends Row>(): Given;
}

/**
 * Decides which DataFrames a variable or a parameter takes. With a declared row type, it takes
 * those whose rows fit. Otherwise it takes any, so that `df = df.select(…)` compiles.
 */
export interface RowContract<Row> {
  /** Makes the compiler compare `accepts`, where it would compare the row types themselves. */
  readonly measured: Required<Row> | object;
  readonly accepts: string extends keyof Row
    ? Offer<Row>
    : Offer<Row> & { row(): Row; declared?: Row };
}
