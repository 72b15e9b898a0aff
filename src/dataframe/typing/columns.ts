/** The row types that follow from selecting, adding, dropping and renaming columns. */
import type { Column } from '../column.js';
import type { Decimal } from '../values/decimal.js';
import type {
  ColumnName,
  CompleteRestOf,
  EntriesOf,
  Entry,
  EntryFor,
  IsPartial,
  Literal,
  MoreColumns,
  NameIn,
  PlainRow,
  RestOf,
  RowOf,
  TypeAt,
  Without,
} from './rows.js';

/** Columns as separate arguments or in arrays, with the names of `Row` to complete. */
export type ColumnsOf<Row> = readonly (
  Column | ColumnName<Row> | readonly (Column | ColumnName<Row>)[]
)[];

/** Beside a list whose type is inferred, which alone would make an editor offer nothing. */
export type NamesToComplete<Row> = NameIn<Row>[];

/** A name that Spark makes up, such as `sum(qty)`. */
export type CallName = `${string}(${string})`;

type Operation = 'same' | 'extreme' | 'sum' | 'mean';

/** The type of a column's values, where that follows from a column of the DataFrame that uses it. */
export interface Derived<How extends Operation, Name> {
  readonly derivation: readonly [How, Name];
}

/** The values of a function of a column or a name. */
export type Applied<How extends Operation, Operand> = Operand extends string
  ? Derived<How, Operand>
  : Operand extends Column<string, Derived<'same', infer Name>>
    ? ValuesOf<Operand> extends Derived<'same', unknown>
      ? Derived<How, Name>
      : unknown
    : unknown;

type ValuesOf<Given> = Given extends Column<string, infer Value> ? Value : unknown;

type Outcome<How, Value> = unknown extends Value
  ? unknown
  : How extends 'same'
    ? Value
    : How extends 'extreme'
      ? Value | null
      : Arithmetic<How, NonNullable<Value>> | null;

/** The sum of whole numbers is a BIGINT. Text may stand for a number or for an interval. */
type Arithmetic<How, Value> = Value extends number | bigint
  ? How extends 'sum'
    ? number | bigint
    : number
  : Value extends Decimal
    ? Decimal
    : unknown;

type Evaluated<Row, Value> = [Value] extends [Derived<infer How, infer Name>]
  ? Outcome<How, [PlainName<Name>] extends [never] ? unknown : TypeAt<Row, Name>>
  : Value;

/** A name that is neither dotted, quoted nor a star. */
type PlainName<Name> =
  Literal<Name> extends `${string}${'.' | '`' | '*'}${string}` ? never : Literal<Name>;

/** What `col(text)` is called in a result: `string` where that is not known. */
export type NameOfColumn<Text> = [Literal<Text>] extends [never]
  ? string
  : Text extends `${string}${'`' | '*'}${string}`
    ? string
    : Text extends `${string}.${infer Rest}`
      ? NameOfColumn<Rest>
      : Text & string;

/** The column that a name stands for. */
export type Named<Text> = Column<
  NameOfColumn<Text>,
  [Literal<Text>] extends [never] ? unknown : Derived<'same', Text>
>;

type EntryOfItem<Row, Item> = [Item] extends [string]
  ? [
      NameOfColumn<Item>,
      [Literal<Item>] extends [never] ? unknown : Evaluated<Row, Derived<'same', Item>>,
    ]
  : [Item] extends [Column<infer Name, infer Value>]
    ? [Name, Evaluated<Row, Value>]
    : [string, unknown];

/**
 * Of two columns with one name, the first has the key. So after one whose name is not known, only
 * the names of the others are certain.
 */
type Listed<
  Row,
  Items,
  Found extends Entry,
  State extends 'complete' | 'partial' | 'blind',
> = Items extends readonly [infer Item, ...infer Others]
  ? [Item] extends [readonly unknown[]]
    ? number extends Item['length']
      ? Listed<Row, Others, Found, 'blind'>
      : Listed<Row, [...Item, ...Others], Found, State>
    : [Item] extends ['*']
      ? Listed<
          Row,
          Others,
          Found | Added<EntriesOf<Row>, Found, State>,
          IsPartial<Row> extends true ? 'blind' : State
        >
      : EntryOfItem<Row, Item> extends infer Next extends Entry
        ? [Literal<Next[0]>] extends [never]
          ? Listed<
              Row,
              Others,
              Found,
              Next[0] extends CallName ? (State extends 'blind' ? State : 'partial') : 'blind'
            >
          : Listed<Row, Others, Found | Added<Next, Found, State>, State>
        : never
  : RowOf<
      Found,
      [State, Items] extends ['complete', readonly []] ? CompleteRestOf<Row> : MoreColumns
    >;

type Added<Entries, Found extends Entry, State> = Entries extends Entry
  ? Entries[0] extends Found[0]
    ? never
    : State extends 'blind'
      ? [Entries[0], unknown]
      : Entries
  : never;

export type Selected<Row, Items> = Items extends readonly string[]
  ? [ArePlainNames<Items>] extends [true]
    ? RowOf<Picked<Row, Items[number]>, CompleteRestOf<Row>>
    : Listed<Row, Items, never, 'complete'>
  : Listed<Row, Items, never, 'complete'>;

/** A long list of these needs no walk from item to item. */
type ArePlainNames<Items extends readonly string[]> = number extends Items['length']
  ? false
  : { [At in keyof Items]: [PlainName<Items[At]>] extends [never] ? false : true }[number];

type Picked<Row, Name> = Name extends unknown ? EntryFor<Name, TypeAt<Row, Name>> : never;

export type WithColumn<Row, Name, Value> = [Literal<Name>] extends [never]
  ? PlainRow
  : RowOf<Without<EntriesOf<Row>, Name & string> | [Name, Evaluated<Row, Value>], RestOf<Row>>;

export type WithColumns<Row, Columns> =
  Columns extends ReadonlyMap<string, unknown>
    ? PlainRow
    : string extends keyof Columns
      ? PlainRow
      : RowOf<
          | Without<EntriesOf<Row>, keyof Columns & string>
          | {
              [Name in keyof Columns]: [Name, Evaluated<Row, ValuesOf<Columns[Name]>>];
            }[keyof Columns],
          RestOf<Row>
        >;

type Flattened<Items> = Items extends readonly (infer Item)[] ? Flattened<Item> : Items;

type NamesOf<Item> = Item extends Column<infer Name> ? Name : Item & string;

/** A `Column` drops one of several with its name, and a union of names drops one of them. */
export type Dropped<Row, Items, Names extends string = NamesOf<Flattened<Items>>> =
  Record<never, never> extends Record<Names, true>
    ? PlainRow
    : RowOf<
        Without<EntriesOf<Row>, Names>,
        AreLiterals<Items> extends true ? RestOf<Row> : MoreColumns
      >;

type AreLiterals<Items> = Items extends readonly [infer Item, ...infer Others]
  ? [Literal<Item>] extends [never]
    ? false
    : AreLiterals<Others>
  : Items extends readonly []
    ? true
    : false;

/** Where another column has, or may have, the new name, either could get the key. */
export type Renamed<Row, From extends string, To extends string> = [Literal<From>] extends [never]
  ? PlainRow
  : [Literal<To>] extends [never]
    ? PlainRow
    : From extends NameIn<Row>
      ? RowOf<
          | Without<EntriesOf<Row>, From | To>
          | [
              To,
              To extends NameIn<Row>
                ? unknown
                : IsPartial<Row> extends true
                  ? unknown
                  : TypeAt<Row, From>,
            ],
          RestOf<Row>
        >
      : RowOf<Without<EntriesOf<Row>, From | To>, MoreColumns>;
