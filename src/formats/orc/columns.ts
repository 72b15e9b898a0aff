/** Reading columns as the wanted types: their NULLs, their nesting and their leaves. */
import type { Settings } from '../../settings/settings.js';
import { innerTypes, isNested, withoutLengths } from '../../types/data-type.js';
import type { DataType, Field, StringType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { takeOrNull } from '../../vector/reshape.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import { findStored } from '../matching.js';
import { mismatch, widened } from '../widening.js';
import { Type_Kind as Kind } from './generated/orc_proto_pb.js';
import { leafReader, type ColumnReader, repeatedly } from './leaves.js';
import { booleanRuns } from './run-length.js';
import { type OrcColumn, type Fields, typeOf } from './schema.js';
import type { Stripe } from './stripe.js';

const NESTED_KINDS: Partial<Record<Kind, DataType['kind']>> = {
  [Kind.LIST]: 'array',
  [Kind.MAP]: 'map',
  [Kind.STRUCT]: 'struct',
};

export class ColumnOpener {
  constructor(
    private readonly stripe: Stripe,
    private readonly settings: Settings,
    /** For how many levels of nesting, from here down, fields go by position and not by name. */
    private readonly positionalLevels: number,
  ) {}

  /** Opens the field at `ordinal` of the wanted struct, from among those of the stored one. */
  openField({ children, names }: Fields, field: Field, ordinal: number): Promise<ColumnReader> {
    const stored = names.map((name) => ({ name }));
    const at =
      this.positionalLevels > 0 ? ordinal : findStored(stored, field, 'name', this.settings);
    return this.oneLevelDown().open(children[at], field);
  }

  private oneLevelDown(): ColumnOpener {
    return new ColumnOpener(this.stripe, this.settings, this.positionalLevels - 1);
  }

  /** A column that the file lacks is NULL. A column has no row where the one around it is NULL. */
  private async open(
    column: OrcColumn | undefined,
    { name, type }: Omit<Field, 'nullable'>,
  ): Promise<ColumnReader> {
    if (!column) return (count) => constantVector(type, null, count);
    const present = await this.stripe.stream(column, 'present');
    const read = await this.openValues(column, type, name);
    if (present.isAtEnd) return read;
    const isPresent = booleanRuns(present);
    return (count) => {
      const rows = new Int32Array(count);
      let found = 0;
      for (let row = 0; row < count; row++) rows[row] = isPresent() ? found++ : -1;
      return found === 0 ? constantVector(type, null, count) : takeOrNull(read(found), rows);
    };
  }

  private async openValues(column: OrcColumn, type: DataType, name: string): Promise<ColumnReader> {
    if (NESTED_KINDS[column.kind] === type.kind) {
      return type.kind === 'struct'
        ? this.openStruct(column, type.fields, type)
        : this.openList(column, type, name);
    }
    const stored = withoutLengths(typeOf(column));
    if (isNested(stored) || changesMeaning(stored, type)) throw mismatch(name, stored, type);
    const read = await leafReader(column, stored, this.stripe);
    if (column.kind === Kind.CHAR && type.kind === 'string')
      return (count) => padded(read(count), type);
    return (count) => {
      const vector = widened(read(count), type, this.settings);
      if (!vector) throw mismatch(name, stored, type);
      return vector;
    };
  }

  private async openStruct(
    column: OrcColumn,
    fields: readonly Field[],
    type: DataType,
  ): Promise<ColumnReader> {
    const readers = await Promise.all(
      fields.map((field, ordinal) => this.openField(column, field, ordinal)),
    );
    return (count) => {
      const columns = readers.map((read) => valuesOf(read(count)));
      const structAt = (_: unknown, row: number) => columns.map((values) => values[row]);
      return vectorOf(type, Array.from({ length: count }, structAt));
    };
  }

  /** An array has one child, and a map two. */
  private async openList(column: OrcColumn, type: DataType, name: string): Promise<ColumnReader> {
    const nextLength = await this.stripe.counts(column, 'length');
    const readers = await Promise.all(
      innerTypes(type).map((inner, at) =>
        this.oneLevelDown().open(column.children[at], { name, type: inner }),
      ),
    );
    return (count) => {
      const lengths = repeatedly(nextLength, count);
      const [first, second] = readers.map((read) => listsOf(read, lengths));
      if (type.kind === 'array') return vectorOf(type, first);
      if (first.some((keys) => keys.includes(null))) throw new Error('a map has a NULL key');
      const maps = first.map((keys, row) => ({ keys, values: second[row] }));
      return vectorOf(type, maps);
    };
  }
}

/** Reads a batch at a time, so that lengths which the streams cannot back allocate nothing. */
function listsOf(read: ColumnReader, lengths: readonly number[]): Value[][] {
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const items: Value[] = [];
  while (items.length < total) {
    items.push(...valuesOf(read(Math.min(BATCH_SIZE, total - items.length))));
  }
  let start = 0;
  return lengths.map((length) => items.slice(start, (start += length)));
}

/** Widenings of Parquet's for which ORC has another rule, such as hex digits for binary data. */
function changesMeaning(stored: DataType, wanted: DataType): boolean {
  if (stored.kind === wanted.kind) return false;
  return stored.kind === 'binary' || wanted.kind.startsWith('timestamp');
}

/** A stored CHAR loses its spaces at the end, and gets them again if it is read as a CHAR. */
function padded(vector: Vector, { constraint }: StringType): Vector {
  const length = constraint?.kind === 'char' ? constraint.length : 0;
  const values = valuesOf(vector).map((text) => {
    const bare = (text as string).replace(/(?<! ) +$/, '');
    return bare + ' '.repeat(Math.max(0, length - [...bare].length));
  });
  return vectorOf(vector.type, values);
}
