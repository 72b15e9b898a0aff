// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/** A geometry or a geography in well-known binary. */
export function st_asbinary(geo: OperandArgument): Column {
  return callColumn('st_asbinary', [geo]);
}

/** A shape in well-known binary as a GEOGRAPHY with the SRID 4326. */
export function st_geogfromwkb(wkb: OperandArgument): Column {
  return callColumn('st_geogfromwkb', [wkb]);
}

/** A shape in well-known binary as a GEOMETRY with the SRID 0. */
export function st_geomfromwkb(wkb: OperandArgument): Column {
  return callColumn('st_geomfromwkb', [wkb]);
}

/** The same coordinates in another spatial reference system. */
export function st_setsrid(geo: OperandArgument, srid: OperandArgument): Column {
  return callColumn('st_setsrid', [geo, srid]);
}

/**
 * The id of a shape's spatial reference system.
 * @example In SQL, st_srid(st_geogfromwkb(X'0101000000000000000000F03F0000000000000040')) gives 4326
 */
export function st_srid(geo: OperandArgument): Column {
  return callColumn('st_srid', [geo]);
}
