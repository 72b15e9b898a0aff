/** The geospatial functions of Spark 4.1, which carry a shape's bytes and never look inside them. */
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { concatenateBytes } from '../../types/bytes.js';
import {
  BINARY,
  type DataType,
  INT,
  type Spatial,
  spatialOf,
  typeSql,
} from '../../types/data-type.js';
import { spatialType } from '../../types/spatial.js';
import { type CallSite, type FunctionDeclaration, type Parameter, scalar } from '../declaration.js';

const SRID_BYTES = 4;
const SHAPE: Parameter = { name: 'geo', type: 'any' };
const POINT = "X'0101000000000000000000F03F0000000000000040'";

function withSrid(wkb: Uint8Array, srid: number): Uint8Array {
  return concatenateBytes([new Uint8Array(Int32Array.of(srid).buffer), wkb]);
}

function checkEnabled({ settings }: CallSite): void {
  if (setting(settings, 'spark.sql.geospatial.enabled')) return;
  const message = 'Geospatial types are off. Set spark.sql.geospatial.enabled to true.';
  throw new SparkError('UNSUPPORTED_FEATURE.GEOSPATIAL_DISABLED', message);
}

function shapeKindOf(call: CallSite): Spatial['kind'] {
  checkEnabled(call);
  const [type] = call.types;
  const kind = type.kind === 'void' ? 'geography' : spatialOf(type)?.kind;
  if (kind) return kind;
  const message = `\`${call.name}\` needs a GEOMETRY or a GEOGRAPHY, not ${typeSql(type)}.`;
  throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
}

function ofShape(type: DataType): (call: CallSite) => DataType {
  return (call) => {
    shapeKindOf(call);
    return type;
  };
}

function fromWkb(name: string, kind: Spatial['kind'], srid: number): FunctionDeclaration {
  return scalar({
    names: [name],
    parameters: [{ name: 'wkb', type: BINARY }],
    returns(call) {
      checkEnabled(call);
      return spatialType(kind, srid);
    },
    doc: `A shape in well-known binary as a ${kind.toUpperCase()} with the SRID ${srid}.`,
    examples: [[`typeof(${name}(${POINT}))`, `${kind}(${srid})`]],
    bind: () => (wkb: Uint8Array) => withSrid(wkb, srid),
  });
}

export const spatialFunctions: readonly FunctionDeclaration[] = [
  fromWkb('st_geomfromwkb', 'geometry', 0),
  fromWkb('st_geogfromwkb', 'geography', 4326),
  scalar({
    names: ['st_asbinary'],
    parameters: [SHAPE],
    returns: ofShape(BINARY),
    doc: 'A geometry or a geography in well-known binary.',
    examples: [[`length(st_asbinary(st_geomfromwkb(${POINT})))`, '21']],
    bind: () => (shape: Uint8Array) => shape.subarray(SRID_BYTES),
  }),
  scalar({
    names: ['st_srid'],
    parameters: [SHAPE],
    returns: ofShape(INT),
    doc: "The id of a shape's spatial reference system.",
    examples: [[`st_srid(st_geogfromwkb(${POINT}))`, '4326']],
    bind: () => (shape: Uint8Array) =>
      new DataView(shape.buffer, shape.byteOffset).getInt32(0, true),
  }),
  scalar({
    names: ['st_setsrid'],
    parameters: [SHAPE, { name: 'srid', type: INT }],
    returns: (call) =>
      spatialType(shapeKindOf(call), (call.constant(1) as number | null | undefined) ?? 'any'),
    doc: 'The same coordinates in another spatial reference system.',
    examples: [[`st_srid(st_setsrid(st_geomfromwkb(${POINT}), 3857))`, '3857']],
    bind: (call) => (shape: Uint8Array, srid: number) => {
      spatialType(shapeKindOf(call), srid);
      return withSrid(shape.subarray(SRID_BYTES), srid);
    },
  }),
];
