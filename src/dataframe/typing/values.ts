/** The types of the values that come out of a DataFrame, from those that went in. */
import type { Decimal } from '../values/decimal.js';
import type { Row as PositionalRow } from '../values/row.js';
import type { Timestamp } from '../values/timestamp.js';
import type { EntriesOf, Known, MoreColumns, PlainRow, RowOf } from './rows.js';

type Method = (...parameters: never[]) => unknown;

/** A value after a trip through the engine, with its SQL type inferred. */
export type Returned<Value> = unknown extends Value
  ? unknown
  : Value extends null | undefined
    ? null
    : Value extends string | number | boolean | Decimal
      ? Value
      : Value extends bigint
        ? number | bigint | Decimal
        : Value extends Date
          ? Timestamp
          : Value extends Uint8Array
            ? Uint8Array
            : Value extends readonly (infer Element)[]
              ? Returned<Element>[]
              : Value extends ReadonlyMap<infer Key, infer Inner>
                ? Map<Returned<Key>, Returned<Inner>>
                : Value extends PositionalRow
                  ? PlainRow
                  : ReturnedFields<Value>;

/** An optional property stays so: if no object has it, there is no such column. */
type ReturnedFields<Fields> = {
  -readonly [
    Name in keyof Fields as Fields[Name] extends Method
      ? 0 extends 1 & Fields[Name]
        ? Name
        : never
      : Name
  ]: Returned<Fields[Name]>;
};

/** The rows of `createDataFrame(elements)`. */
export type RowOfElements<Element> = unknown extends Element
  ? PlainRow
  : [Element] extends [never]
    ? PlainRow
    : [Extract<Element, Iterable<unknown>>] extends [never]
      ? RowOf<
          EntriesOf<ReturnedFields<Pick<Element, keyof Element>>>,
          string extends keyof Element ? MoreColumns : PlainRow
        >
      : PlainRow;

export type JsonValue =
  string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** A value as `collectJSON` gives it. NaN and the infinities are strings, so any number may be. */
export type Json<Value> = unknown extends Value
  ? JsonValue
  : Value extends string | boolean | null | undefined
    ? Value
    : Value extends number | bigint
      ? number | string
      : Value extends Decimal | Date | Uint8Array
        ? string
        : Value extends readonly (infer Element)[]
          ? Json<Element>[]
          : Value extends ReadonlyMap<unknown, unknown>
            ? JsonValue
            : {
                [Name in keyof Known<Value>]: Json<Known<Value>[Name]>;
              } & (string extends keyof Value ? Record<string, JsonValue | undefined> : unknown);
