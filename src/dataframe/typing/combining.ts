/** The row types of joins, unions and groups. */
import type { Selected } from './columns.js';
import type {
  EntriesOf,
  Entry,
  IsPartial,
  Literal,
  MoreColumns,
  NameIn,
  Nullable,
  PlainRow,
  RestOf,
  RowOf,
  TypeAt,
  UnknownValues,
  Without,
} from './rows.js';

type Spelled<How> = How extends `${infer First}_${infer Rest}`
  ? Spelled<`${First}${Rest}`>
  : Lowercase<How & string>;

export type Joined<Left, Right, How> = [Literal<How>] extends [never]
  ? PlainRow
  : Spelled<How> extends `${'left' | ''}${'semi' | 'anti'}`
    ? Left
    : RowOf<JoinedEntries<Left, Right, Spelled<How>>, RestOf<Left> & RestOf<Right>>;

type JoinedEntries<Left, Right, How> = How extends 'inner' | 'cross'
  ? EntriesOf<Left> | RightEntries<Left, Right>
  : How extends 'left' | 'leftouter'
    ? EntriesOf<Left> | Nullable<RightEntries<Left, Right>>
    : | OfEitherSide<EntriesOf<Left>, Right>
      | (How extends 'right' | 'rightouter'
          ? RightEntries<Left, Right>
          : Nullable<RightEntries<Left, Right>>);

/** A name that both sides have is the left one's key. */
type RightEntries<Left, Right> = Without<
  IsPartial<Left> extends true ? UnknownValues<EntriesOf<Right>> : EntriesOf<Right>,
  NameIn<Left>
>;

/** In a right or a full join, a column that is joined by name takes the right side's values too. */
type OfEitherSide<Entries, Right> = Entries extends Entry
  ? Entries[0] extends NameIn<Right>
    ? [Entries[0], Common<Entries[1], TypeAt<Right, Entries[0]>> | null]
    : Lowercase<Entries[0]> extends Lowercase<NameIn<Right>>
      ? never
      : [Entries[0], IsPartial<Right> extends true ? unknown : Entries[1] | null]
  : never;

type Sort<Value> = Value extends number | bigint
  ? number | bigint
  : Value extends string
    ? string
    : Value;

/** Values of two sorts are converted to a type that may be neither's. */
type Common<A, B, SortA = Sort<NonNullable<A>>, SortB = Sort<NonNullable<B>>> = [
  SortA,
  SortB,
] extends [SortB, SortA]
  ? A | B
  : unknown;

type Merged<Entries, Other> = Entries extends Entry
  ? [
      Entries[0],
      Entries[0] extends NameIn<Other> ? Common<Entries[1], TypeAt<Other, Entries[0]>> : unknown,
    ]
  : never;

export type UnitedByName<Left, Right> = RowOf<
  Merged<EntriesOf<Left>, Right>,
  [Exclude<NameIn<Right>, NameIn<Left>>] extends [never]
    ? RestOf<Left> & RestOf<Right>
    : MoreColumns
>;

/** `totals` has rows in which keys are NULL, and `pivot` names its columns after values. */
export type GroupShape = 'plain' | 'totals' | 'pivot';

export type Aggregated<Row, Keys, Shape, Items> = [Keys, Items] extends [
  infer KeyList extends readonly unknown[],
  infer ItemList extends readonly unknown[],
]
  ? Shape extends 'pivot'
    ? RowOf<EntriesOf<Selected<Row, KeyList>>, MoreColumns>
    : WithTotals<
        Selected<Row, [...KeyList, ...ItemList]>,
        Shape extends 'totals' ? NameIn<Selected<Row, KeyList>> : never
      >
  : PlainRow;

type WithTotals<Row, Keys> = [Keys] extends [never]
  ? Row
  : RowOf<NullableAt<EntriesOf<Row>, Keys>, RestOf<Row>>;

type NullableAt<Entries, Names> = Entries extends Entry
  ? Entries[0] extends Names
    ? Nullable<Entries>
    : Entries
  : never;
