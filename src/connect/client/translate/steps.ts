/** The relations that read one input, and need nothing of the server to be translated. */
import { needsJavaScript } from '../../../session/backend.js';
import { internalError, SparkError } from '../../../errors/spark-error.js';
import type { PlacedRelation } from '../../../syntax/cluster.js';
import type { LiteralTerm, Term } from '../../../syntax/expression.js';
import type { FillNullsRelation } from '../../../syntax/frame.js';
import type { LimitRelation, Relation, SortRelation } from '../../../syntax/relation.js';
import { BIGINT, DOUBLE, isIntegral, isNumeric } from '../../../types/data-type.js';
import type { Exact } from '../../../types/exact.js';
import type { Message } from '../../protocol/messages.js';
import { groupingOf } from './aggregates.js';
import {
  aliasOf,
  expressionOf,
  expressionsOf,
  nameText,
  type Scope,
  sortKeyOf,
} from './expressions.js';
import { literalMessage } from '../../protocol/literals.js';
import { typeMessage } from '../../protocol/types.js';

type Plan = Message<'Relation'>;

export function stepOf(relation: Relation, input: Plan, scope: Scope): Plan {
  switch (relation.kind) {
    case 'select': {
      const { items, groupBy } = relation;
      if (groupBy) return { aggregate: { input, ...groupingOf(items, groupBy, scope) } };
      return { project: { input, items: expressionsOf(items, scope) } };
    }
    case 'filter':
      return { filter: { input, condition: expressionOf(relation.condition, scope) } };
    case 'alias':
      return { alias: { input, name: relation.name } };
    case 'sort':
      return 'placement' in relation
        ? placed(relation, input, scope)
        : sorted(relation, input, scope, true);
    case 'limit':
      return limited(relation, input);
    case 'distinct':
      return { deduplicate: { input, allColumns: true } };
    case 'deduplicate':
      return relation.names.length > 0
        ? { deduplicate: { input, names: relation.names } }
        : { limit: { input, count: 1 } };
    case 'withColumns':
      return { withColumns: { input, columns: relation.columns.map((as) => aliasOf(as, scope)) } };
    case 'drop': {
      const { names, terms } = relation;
      return { drop: { input, names, columns: expressionsOf(terms, scope) } };
    }
    case 'rename':
      return {
        rename: { input, renames: relation.renames.map(([key, value]) => ({ key, value })) },
      };
    case 'toNames':
      return { toNames: { input, names: relation.names } };
    case 'toSchema':
      return { toSchema: { input, schema: typeMessage(relation.schema) } };
    case 'unpivot': {
      const { ids = [], groups, nameColumn, valueColumns } = relation;
      const values = groups && { items: groups.map(({ terms }) => expressionOf(terms[0], scope)) };
      const [valueColumn] = valueColumns;
      return {
        unpivot: { input, ids: expressionsOf(ids, scope), values, nameColumn, valueColumn },
      };
    }
    case 'dropNulls': {
      const { columns, leastPresent } = relation;
      // To the server, no columns are all columns. Of none, no value is present.
      if (columns?.length === 0) return leastPresent ? { limit: { input, count: 0 } } : input;
      return { dropNulls: { input, columns: columns?.map(nameText), leastPresent } };
    }
    case 'fillNulls':
      return filled(relation, input);
    case 'replace': {
      if (relation.columns?.length === 0 || relation.replacements.length === 0) return input;
      const replacements = relation.replacements.map((pair) => {
        const [from, to] = pair.map(replacementOf);
        return { from, to };
      });
      return { replace: { input, columns: relation.columns?.map(nameText), replacements } };
    }
    case 'summary':
      return { summary: { input, names: relation.statistics } };
    case 'split': {
      const { lower, upper, seed } = relation;
      return { sample: { input, lower, upper, seed: digitsOf(seed), fixedOrder: true } };
    }
    case 'resample': {
      const [upper, seed] = [Number(relation.mean.value), digitsOf(relation.seed)];
      return { sample: { input, upper, seed, withReplacement: true } };
    }
    case 'mapBatches':
      throw needsJavaScript('JavaScript functions');
    default:
      throw internalError(`A DataFrame has the step ${relation.kind}, which only SQL should make.`);
  }
}

function sorted({ keys }: SortRelation, input: Plan, scope: Scope, global: boolean): Plan {
  return { sort: { input, keys: keys.map((key) => sortKeyOf(key, scope)), global } };
}

function placed(relation: PlacedRelation, input: Plan, scope: Scope): Plan {
  const { placement, partitionBy = [] } = relation;
  switch (placement.kind) {
    case 'withinPartitions':
      return sorted(relation, input, scope, false);
    case 'coalesce':
      return { repartition: { input, count: placement.count, shuffle: false } };
    case 'hash': {
      const { count } = placement;
      if (partitionBy.length === 0 && count)
        return { repartition: { input, count, shuffle: true } };
      return { partitionBy: { input, count, keys: expressionsOf(partitionBy, scope) } };
    }
    case 'range': {
      const keys = placement.keys.map((key) => ({ sortKey: sortKeyOf(key, scope) }));
      return { partitionBy: { input, count: placement.count, keys } };
    }
    case 'hint': {
      const { name, parameters } = placement;
      return { hint: { input, name, parameters: expressionsOf(parameters, scope) } };
    }
  }
}

function limited({ count, offset }: LimitRelation, input: Plan): Plan {
  const rest = offset ? { offset: { input, count: rowCountOf(offset) } } : input;
  return count ? { limit: { input: rest, count: rowCountOf(count) } } : rest;
}

/** The field holds 32 bits, and would take any other number as a different one. */
function rowCountOf(term: Term): number {
  if (term.kind === 'literal' && term.type.kind === 'int') return term.value as number;
  const message = 'A number of rows must be a whole number that fits an INT.';
  throw new SparkError('INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE', message);
}

function filled({ fill }: FillNullsRelation, input: Plan): Plan {
  if ('value' in fill) {
    if (fill.columns?.length === 0) return input;
    const values = [fillerOf(fill.value)];
    return { fillNulls: { input, columns: fill.columns?.map(nameText), values } };
  }
  if (fill.values.length === 0) return input;
  // The server takes a lone value to be for the columns of its kind, and casts only where there are more.
  const pairs = fill.values.length === 1 ? [...fill.values, ...fill.values] : fill.values;
  const columns = pairs.map(([column]) => nameText(column));
  return { fillNulls: { input, columns, values: pairs.map(([, value]) => fillerOf(value)) } };
}

/** Of whole numbers, the server fills in only BIGINTs. */
function fillerOf({ value, type }: LiteralTerm): Message<'Literal'> {
  return literalMessage({ value, type: isIntegral(type) ? BIGINT : type });
}

/** Spark compares the numbers to replace as DOUBLEs. */
function replacementOf(term: LiteralTerm): Message<'Literal'> {
  return literalMessage(isNumeric(term.type) ? { value: Number(term.value), type: DOUBLE } : term);
}

function digitsOf({ value }: LiteralTerm): string {
  return (value as Exact).toString();
}
