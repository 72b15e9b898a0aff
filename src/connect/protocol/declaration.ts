/** How messages are declared. Their TypeScript types and their codecs both come from this. */

/**
 * A field's number and type. The type is a scalar of Protocol Buffers or the name of a message,
 * perhaps as `Type[]` or, for a map with string keys, `Type{}`. An enum is an `int32`.
 */
export type FieldDeclaration = readonly [number: number, type: string];

export type Declarations = Readonly<Record<string, Readonly<Record<string, FieldDeclaration>>>>;

interface Scalars {
  bool: boolean;
  int32: number;
  /** Sent exactly as decimal text, and received as a number. */
  int64: number | string;
  float: number;
  double: number;
  string: string;
  bytes: Uint8Array;
}

type ValueOf<All extends Declarations, Type> = Type extends `${infer Item}[]`
  ? readonly ValueOf<All, Item>[]
  : Type extends `${infer Item}{}`
    ? Readonly<Record<string, ValueOf<All, Item>>>
    : Type extends keyof Scalars
      ? Scalars[Type]
      : Type extends keyof All
        ? MessageOf<All, Type>
        : never;

/** A field is sent if and only if it is there, whatever its value. */
export type MessageOf<All extends Declarations, Name extends keyof All> = {
  readonly [Field in keyof All[Name]]?: ValueOf<All, All[Name][Field][1]>;
};
