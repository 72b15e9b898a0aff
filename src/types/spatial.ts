/** GEOMETRY and GEOGRAPHY, as far as Spark 4.1 has them. */
import { SparkError } from '../errors/spark-error.js';
import { containsType, type DataType, type Spatial, spatialOf } from './data-type.js';

const SRIDS = { geometry: [0, 3857, 4326], geography: [4326] };

export function spatialType(kind: Spatial['kind'], srid: Spatial['srid']): DataType {
  if (srid === 'any' || SRIDS[kind].includes(srid))
    return { kind: 'binary', spatial: { kind, srid } };
  const message = `A ${kind.toUpperCase()} cannot have the SRID ${srid}. Use one of ${SRIDS[kind].join(', ')}.`;
  throw new SparkError('ST_INVALID_SRID_VALUE', message);
}

export function holdsSpatial(type: DataType): boolean {
  return containsType(type, (inner) => spatialOf(inner) !== undefined);
}

/** A cast may forget the SRID, or take a geography for a geometry of the same one. */
export function canCastSpatial(from: Spatial | undefined, to: Spatial | undefined): boolean {
  if (!from || !to) return false;
  if (from.kind !== to.kind) return from.kind === 'geography' && from.srid === to.srid;
  return to.srid === 'any' || from.srid === to.srid;
}
