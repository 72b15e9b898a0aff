/** The columns of a table or a query in PostgreSQL, and the types that Spark reads them as. */
import type { FieldDef } from 'pg';
import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';
import type { Connection } from './connection.js';

export interface SourceColumn {
  readonly name: string;
  readonly typeId: number;
  /** The built-in type of the column, or of its elements, as `pg_type` names it. Else empty. */
  readonly typeName: string;
  /** A length, or a precision and a scale. Negative if the type has none. */
  readonly modifier: number;
  /** Zero for what is no array. */
  readonly dimensions: number;
}

const SIMPLE_TYPES = new Map<string, DataType>([
  ['bool', types.BOOLEAN],
  ['int2', types.SMALLINT],
  ['int4', types.INT],
  ['int8', types.BIGINT],
  ['oid', types.decimalType(20, 0)],
  ['float4', types.FLOAT],
  ['float8', types.DOUBLE],
  ['bytea', types.BINARY],
  ['date', types.DATE],
  ['timestamptz', types.TIMESTAMP],
  ['timetz', types.TIMESTAMP],
]);

/** The modifiers of NUMERIC, CHAR and VARCHAR count a header of this size. */
const HEADER_BYTES = 4;

const DESCRIBE_TYPES = `
  SELECT CASE WHEN item.typnamespace = 'pg_catalog'::regnamespace THEN item.typname::text ELSE '' END,
    CASE WHEN item.oid = whole.oid THEN 0 ELSE greatest(attribute.attndims, 1) END
  FROM unnest($1::oid[], $2::oid[], $3::int2[]) WITH ORDINALITY AS field (type, owner, number, place)
  JOIN pg_catalog.pg_type whole ON whole.oid = field.type
  JOIN pg_catalog.pg_type item ON item.oid =
    CASE WHEN whole.typinput = 'array_in'::regproc AND whole.typdelim = ',' THEN whole.typelem ELSE whole.oid END
  LEFT JOIN pg_catalog.pg_attribute attribute ON (attrelid, attnum) = (field.owner, field.number)
  ORDER BY field.place`;

export async function sourceColumnsOf(
  fields: readonly FieldDef[],
  connection: Connection,
): Promise<SourceColumn[]> {
  const keys = ['dataTypeID', 'tableID', 'columnID'] as const;
  const lists = keys.map((key) => fields.map((field) => field[key]));
  const { rows } = await connection.run(DESCRIBE_TYPES, lists);
  return fields.map(({ name, dataTypeID, dataTypeModifier }, index) => ({
    name,
    typeId: dataTypeID,
    typeName: rows[index][0] ?? '',
    modifier: dataTypeModifier,
    dimensions: Number(rows[index][1]),
  }));
}

/** `wallClock` is the type for times that have no zone. */
export function typeOfColumn(column: SourceColumn, wallClock: DataType): DataType {
  const { typeName, modifier, dimensions } = column;
  if (dimensions > 0) {
    return types.arrayType(typeOfColumn({ ...column, dimensions: dimensions - 1 }, wallClock));
  }
  switch (typeName) {
    case 'numeric':
      return decimalTypeOf(modifier);
    case 'timestamp':
    case 'time':
      return wallClock;
    case 'bit':
      return modifier === 1 ? types.BOOLEAN : types.BINARY;
    case 'bpchar':
    case 'varchar': {
      if (modifier < 0) return types.STRING;
      const kind = typeName === 'bpchar' ? 'char' : 'varchar';
      return { kind: 'string', constraint: { kind, length: modifier - HEADER_BYTES } };
    }
    default:
      return SIMPLE_TYPES.get(typeName) ?? types.STRING;
  }
}

/** The digits after the point that a NUMERIC can have. */
export function scaleOf(modifier: number): number {
  // It is a signed number of 11 bits.
  return modifier < 0 ? Infinity : ((modifier - HEADER_BYTES) << 21) >> 21;
}

/** Where a NUMERIC has too many digits, those after the point give way. */
function decimalTypeOf(modifier: number): DataType {
  const most = types.MAX_DECIMAL_PRECISION;
  if (modifier < 0) return types.decimalType(most, 18);
  const scale = scaleOf(modifier);
  const whole = Math.min(Math.max(((modifier - HEADER_BYTES) >> 16) - scale, 0), most);
  const fraction = Math.min(Math.max(scale, 0), most - whole);
  return types.decimalType(whole + fraction, fraction);
}
