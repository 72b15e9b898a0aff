/**
 * A loop that replaces a view by a query over it would check all the earlier rounds in each new one.
 * The columns of a large DataFrame are kept instead, and stand in for a view of it in later checks.
 */
import type { Relation } from '../syntax/relation.js';
import type { Namespace } from './namespace.js';

export const checkedQueries = new WeakMap<Relation, Namespace>();
