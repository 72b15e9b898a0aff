/** A DataFrame's names mean what they do in its own session, so no other may resolve them. */
import { SparkError } from '../errors/spark-error.js';
import type { Relation } from '../syntax/relation.js';

const subqueries = new WeakSet<Relation>();

/** Notes that a DataFrame's tree is inside a Column, which any session can be handed. */
export function asSubquery(query: Relation): Relation {
  subqueries.add(query);
  return query;
}

/** For a tree that the session at hand has not bound. */
export function rejectForeign(relation: Relation): undefined {
  if (subqueries.has(relation)) throw foreignSubquery();
}

export function foreignSubquery(): SparkError {
  const message = 'A subquery can only be used by a DataFrame of the same session.';
  return new SparkError('INVALID_ARGUMENT', message);
}
