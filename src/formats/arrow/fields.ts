/** Arrow has no place for the fields of an interval or the precision of a TIME, so a note has them. */
import * as arrow from 'apache-arrow';
import { typeFromJson, typeToJson } from '../../parser/type-json.js';
import { BOOLEAN, sameType, STRING, withoutLengths } from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { arrowField } from '../../vector/arrow/arrow-type.js';
import { findSqlType, sqlTypeOf } from '../../vector/arrow/sql-type.js';

const TYPE_KEY = 'kindling.type.v1';
const EXTENSION_KEY = 'ARROW:extension:name';

export function fieldToStore(field: Field, timeZone: string): arrow.Field<arrow.DataType> {
  const stored = arrowField(field, timeZone);
  if (sameType(field.type, readBack(field.type))) return stored;
  const note = JSON.stringify(typeToJson(withoutLengths(field.type)));
  return stored.clone({ metadata: new Map([[TYPE_KEY, note]]) });
}

/** `undefined` for a column that no SQL type can hold. */
export function storedTypeOf(stored: arrow.Field<arrow.DataType>): DataType | undefined {
  const type = findSqlType(stored, extensionType);
  const note = stored.metadata.get(TYPE_KEY);
  if (!type || note === undefined) return type;
  // Another program may have kept the note and changed the column.
  const noted = typeFromJson(JSON.parse(note));
  return sameType(type, readBack(noted)) ? noted : type;
}

/** Any other extension is read as what it is stored in. */
function extensionType({ type, metadata }: arrow.Field<arrow.DataType>): DataType | undefined {
  switch (metadata.get(EXTENSION_KEY)) {
    case 'arrow.uuid':
      return arrow.DataType.isFixedSizeBinary(type) && type.byteWidth === 16 ? STRING : undefined;
    case 'arrow.bool8':
      return arrow.DataType.isInt(type) ? BOOLEAN : undefined;
    default:
      return undefined;
  }
}

function readBack(type: DataType): DataType {
  return sqlTypeOf(arrowField({ name: '', type, nullable: true }, 'UTC').type);
}
