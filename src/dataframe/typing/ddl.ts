/** Row types from DDL such as `'id INT NOT NULL, tags ARRAY<STRING>'`. Other text gives `PlainRow`. */
import type { Decimal } from '../values/decimal.js';
import type { Timestamp } from '../values/timestamp.js';
import type { Entry, Literal, PlainRow, RowOf } from './rows.js';

/** By a type's first word. */
type Scalars = Record<'boolean', boolean> &
  Record<'tinyint' | 'byte' | 'smallint' | 'short' | 'int' | 'integer', number> &
  Record<'float' | 'real' | 'double', number> &
  Record<'bigint' | 'long', number | bigint> &
  Record<'decimal' | 'dec' | 'numeric', Decimal> &
  Record<'string' | 'char' | 'character' | 'varchar', string> &
  Record<'date' | 'time' | 'timestamp_ntz' | 'interval', string> &
  Record<'timestamp' | 'timestamp_ltz', Timestamp> &
  Record<'binary', Uint8Array> &
  Record<'void', null> &
  Record<'variant', unknown>;

type Blank = ' ' | '\n' | '\t' | '\r';

type Trimmed<Text> = Text extends `${Blank}${infer Rest}`
  ? Trimmed<Rest>
  : Text extends `${infer Rest}${Blank}`
    ? Trimmed<Rest>
    : Text;

type Count<
  Text,
  Mark extends string,
  Seen extends 0[] = [],
> = Text extends `${string}${Mark}${infer Rest}` ? Count<Rest, Mark, [...Seen, 0]> : Seen['length'];

type IsBalanced<Text> = [Count<Text, '<'>, Count<Text, '('>] extends [
  Count<Text, '>'>,
  Count<Text, ')'>,
]
  ? true
  : false;

/** Cuts at the commas that are outside brackets. */
type Items<
  Text,
  Open extends string = '',
  Found extends string[] = [],
> = Text extends `${infer Item},${infer Rest}`
  ? IsBalanced<`${Open}${Item}`> extends true
    ? Items<Rest, '', [...Found, `${Open}${Item}`]>
    : Items<Rest, `${Open}${Item},`, Found>
  : [...Found, `${Open}${Text & string}`];

type FirstWord<Text> = Text extends `${infer Word}(${string}`
  ? FirstWord<Word>
  : Text extends `${infer Word} ${string}`
    ? Word
    : Text;

/** The values of a type, without NULL. It is `never` for text that is no type. */
export type ValueOfType<Text extends string> = Text extends `${infer Kind}<${infer Rest}`
  ? Trimmed<Rest> extends `${infer Inner}>`
    ? NestedValue<Lowercase<Trimmed<Kind> & string>, Inner>
    : never
  : FirstWord<Lowercase<Trimmed<Text> & string>> extends infer Word extends keyof Scalars
    ? Word extends 'timestamp'
      ? Lowercase<Text> extends `${string}without${string}`
        ? string
        : Timestamp
      : Scalars[Word]
    : never;

type NestedValue<Kind, Inner extends string> = Kind extends 'array'
  ? (OrUnknown<ValueOfType<Inner>> | null)[]
  : Kind extends 'map'
    ? Items<Inner> extends [infer Key extends string, infer Value extends string]
      ? Map<OrUnknown<ValueOfType<Key>>, OrUnknown<ValueOfType<Value>> | null>
      : never
    : Kind extends 'struct'
      ? RowOfFields<Items<Inner>, unknown, 'nullable'>
      : never;

export type OrUnknown<Value> = [Value] extends [never] ? unknown : Value;

type NameAndType<Text> = Text extends `\`${infer Name}\`${infer Type}`
  ? [Name, Trimmed<Type> extends `:${infer Rest}` ? Rest : Type]
  : Text extends `${infer Name}:${infer Type}`
    ? Trimmed<Name> extends `${string}${' ' | '<'}${string}`
      ? Text extends `${infer First} ${infer Rest}`
        ? [First, Rest]
        : never
      : [Trimmed<Name>, Type]
    : Text extends `${infer Name} ${infer Type}`
      ? [Name, Type]
      : never;

type Nulls = 'nullable' | 'declared';

/** `false` for text that is no field. */
type FieldOf<Text, Mode extends Nulls, Parts = NameAndType<Trimmed<Text>>> = [Parts] extends [never]
  ? false
  : Parts extends [infer Name extends string, infer Type extends string]
    ? Name extends `${string}${'<' | '(' | '\n' | '\t'}${string}`
      ? false
      : Type extends `${infer Bare} ${'NOT NULL' | 'not null'}`
        ? EntryOf<Name, ValueOfType<Bare>, Mode extends 'declared' ? never : null>
        : EntryOf<Name, ValueOfType<Type>, null>
    : false;

type EntryOf<Name, Value, Null> = [Value] extends [never] ? false : [Name, Value | Null];

/** Of two columns with one name, the first has the key. */
type RowOfFields<Fields, Rest, Mode extends Nulls, Found extends Entry = never> = Fields extends [
  infer First,
  ...infer Others,
]
  ? FieldOf<First, Mode> extends infer Field extends Entry
    ? RowOfFields<Others, Rest, Mode, Field[0] extends Found[0] ? Found : Found | Field>
    : PlainRow
  : RowOf<Found, Rest>;

/** A file may hold NULL whatever its schema says, so readers pass `'nullable'`. */
export type RowOfDdl<Text, Rest = PlainRow, Mode extends Nulls = 'declared'> = [
  Literal<Text>,
] extends [never]
  ? PlainRow
  : Text extends `${string}${"'" | '"' | '--' | '/*'}${string}`
    ? PlainRow
    : RowOfFields<Items<Text>, Rest, Mode>;
