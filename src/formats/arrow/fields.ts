/** Arrow has no place for the fields of an interval or the precision of a TIME, so a note has them. */
import type * as arrow from 'apache-arrow';
import { typeFromJson, typeToJson } from '../../parser/type-json.js';
import { type DataType, type Field, sameType, withoutLengths } from '../../types/data-type.js';
import { arrowField } from '../../vector/arrow/arrow-type.js';
import { sqlFieldOf } from '../../vector/arrow/sql-type.js';

const TYPE_KEY = 'kindling.type.v1';

export function fieldToStore(field: Field, timeZone: string): arrow.Field<arrow.DataType> {
  const stored = arrowField(field, timeZone);
  if (sameType(field.type, readBack(field.type))) return stored;
  const note = JSON.stringify(typeToJson(withoutLengths(field.type)));
  return stored.clone({ metadata: new Map([[TYPE_KEY, note]]) });
}

/** Another program may have kept the note and changed the column. */
export function storedField(stored: arrow.Field<arrow.DataType>): Field {
  const field = sqlFieldOf(stored);
  const note = stored.metadata.get(TYPE_KEY);
  if (note === undefined) return field;
  const type = typeFromJson(JSON.parse(note));
  return sameType(field.type, readBack(type)) ? { ...field, type } : field;
}

function readBack(type: DataType): DataType {
  return sqlFieldOf(arrowField({ name: '', type, nullable: true }, 'UTC')).type;
}
