/** The relations that read one input, and need nothing of the server to be translated. */
import { needsJavaScript } from '../../../session/session.js';
import { internalError, SparkError } from '../../../errors/spark-error.js';
import type { PlacedRelation } from '../../../syntax/cluster.js';
import type { LiteralTerm, Term } from '../../../syntax/expression.js';
import type { FillNullsRelation } from '../../../syntax/frame.js';
import type { LimitRelation, Relation, SortRelation } from '../../../syntax/relation.js';
import { BIGINT, DOUBLE, isIntegral, isNumeric } from '../../../types/data-type.js';
import type { Exact } from '../../../types/exact.js';
import {
  expressionMessage,
  type RelationMessage,
  relationMessage,
} from '../../protocol/messages.js';
import { groupingOf } from './aggregates.js';
import {
  aliasOf,
  translateTerm,
  translateTerms,
  unparsedName,
  type TermScope,
  sortKeyOf,
} from './expressions.js';
import { type LiteralMessage, literalMessage } from '../../protocol/literals.js';
import { typeMessage } from '../../protocol/types.js';

export function stepOf(
  relation: Relation,
  input: RelationMessage,
  scope: TermScope,
): RelationMessage {
  switch (relation.kind) {
    case 'select': {
      const { items, groupBy } = relation;
      if (groupBy) return groupingOf(items, groupBy, input, scope);
      return relationMessage('project', { input, expressions: translateTerms(items, scope) });
    }
    case 'filter':
      return relationMessage('filter', {
        input,
        condition: translateTerm(relation.condition, scope),
      });
    case 'alias':
      return relationMessage('subqueryAlias', { input, alias: relation.name });
    case 'sort':
      return 'placement' in relation
        ? placed(relation, input, scope)
        : sorted(relation, input, scope, true);
    case 'limit':
      return limited(relation, input);
    case 'distinct':
      return relationMessage('deduplicate', { input, allColumnsAsKeys: true });
    case 'deduplicate':
      return relation.names.length > 0
        ? relationMessage('deduplicate', { input, columnNames: [...relation.names] })
        : relationMessage('limit', { input, limit: 1 });
    case 'withColumns': {
      const aliases = relation.columns.map((column) => aliasOf(column, scope));
      return relationMessage('withColumns', { input, aliases });
    }
    case 'drop': {
      const columns = translateTerms(relation.terms, scope);
      return relationMessage('drop', { input, columns, columnNames: [...relation.names] });
    }
    case 'rename': {
      const renames = relation.renames.map(([colName, newColName]) => ({ colName, newColName }));
      return relationMessage('withColumnsRenamed', { input, renames });
    }
    case 'toNames':
      return relationMessage('toDf', { input, columnNames: [...relation.names] });
    case 'toSchema':
      return relationMessage('toSchema', { input, schema: typeMessage(relation.schema) });
    case 'unpivot': {
      const { ids = [], groups, nameColumn, valueColumns } = relation;
      return relationMessage('unpivot', {
        input,
        ids: translateTerms(ids, scope),
        values: groups && { values: groups.map(({ terms }) => translateTerm(terms[0], scope)) },
        variableColumnName: nameColumn,
        valueColumnName: valueColumns[0],
      });
    }
    case 'dropNulls': {
      const { columns, leastPresent: minNonNulls } = relation;
      // To the server, no columns are all columns. Of none, no value is present.
      if (columns?.length === 0) {
        return minNonNulls ? relationMessage('limit', { input, limit: 0 }) : input;
      }
      return relationMessage('dropNa', { input, cols: columns?.map(unparsedName), minNonNulls });
    }
    case 'fillNulls':
      return filled(relation, input);
    case 'replace': {
      if (relation.columns?.length === 0 || relation.replacements.length === 0) return input;
      const replacements = relation.replacements.map((pair) => {
        const [oldValue, newValue] = pair.map(replacementOf);
        return { oldValue, newValue };
      });
      const cols = relation.columns?.map(unparsedName);
      return relationMessage('replace', { input, cols, replacements });
    }
    case 'summary':
      return relationMessage('summary', { input, statistics: [...relation.statistics] });
    case 'split':
      return relationMessage('sample', {
        input,
        lowerBound: relation.lower,
        upperBound: relation.upper,
        seed: seedOf(relation.seed),
        deterministicOrder: true,
      });
    case 'resample':
      return relationMessage('sample', {
        input,
        upperBound: Number(relation.mean.value),
        seed: seedOf(relation.seed),
        withReplacement: true,
      });
    case 'mapBatches':
      throw needsJavaScript('JavaScript functions');
    default:
      throw internalError(`A DataFrame has the step ${relation.kind}, which only SQL should make.`);
  }
}

function sorted(
  { keys }: SortRelation,
  input: RelationMessage,
  scope: TermScope,
  isGlobal: boolean,
): RelationMessage {
  const order = keys.map((key) => sortKeyOf(key, scope));
  return relationMessage('sort', { input, order, isGlobal });
}

function placed(
  relation: PlacedRelation,
  input: RelationMessage,
  scope: TermScope,
): RelationMessage {
  const { placement, partitionBy = [] } = relation;
  const numPartitions = 'count' in placement ? placement.count : undefined;
  switch (placement.kind) {
    case 'withinPartitions':
      return sorted(relation, input, scope, false);
    case 'coalesce':
      return relationMessage('repartition', { input, numPartitions, shuffle: false });
    case 'hash': {
      const partitionExprs = translateTerms(partitionBy, scope);
      return partitionExprs.length === 0 && numPartitions
        ? relationMessage('repartition', { input, numPartitions, shuffle: true })
        : relationMessage('repartitionByExpression', { input, numPartitions, partitionExprs });
    }
    case 'id': {
      const child = translateTerm(partitionBy[0], scope);
      const partitionExprs = [expressionMessage('directShufflePartitionId', { child })];
      return relationMessage('repartitionByExpression', { input, numPartitions, partitionExprs });
    }
    case 'range': {
      const partitionExprs = placement.keys.map((key) =>
        expressionMessage('sortOrder', sortKeyOf(key, scope)),
      );
      return relationMessage('repartitionByExpression', { input, numPartitions, partitionExprs });
    }
    case 'hint': {
      const { name, parameters } = placement;
      return relationMessage('hint', {
        input,
        name,
        parameters: translateTerms(parameters, scope),
      });
    }
  }
}

function limited({ count, offset }: LimitRelation, input: RelationMessage): RelationMessage {
  const rest = offset ? relationMessage('offset', { input, offset: rowCountOf(offset) }) : input;
  return count ? relationMessage('limit', { input: rest, limit: rowCountOf(count) }) : rest;
}

/** The field holds 32 bits. */
function rowCountOf(term: Term): number {
  if (term.kind === 'literal' && term.type.kind === 'int') return term.value as number;
  const message = 'A number of rows must be a whole number that fits an INT.';
  throw new SparkError('INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE', message);
}

function filled({ fill }: FillNullsRelation, input: RelationMessage): RelationMessage {
  if ('value' in fill) {
    if (fill.columns?.length === 0) return input;
    const values = [fillerOf(fill.value)];
    return relationMessage('fillNa', { input, cols: fill.columns?.map(unparsedName), values });
  }
  if (fill.values.length === 0) return input;
  // The server takes a lone value to be for the columns of its kind, and casts only where there are more.
  const pairs = fill.values.length === 1 ? [...fill.values, ...fill.values] : fill.values;
  const cols = pairs.map(([column]) => unparsedName(column));
  return relationMessage('fillNa', {
    input,
    cols,
    values: pairs.map(([, value]) => fillerOf(value)),
  });
}

/** Of whole numbers, the server fills in only BIGINTs. */
function fillerOf({ value, type }: LiteralTerm): LiteralMessage {
  return literalMessage({ value, type: isIntegral(type) ? BIGINT : type });
}

/** Spark compares the numbers to replace as DOUBLEs. */
function replacementOf(term: LiteralTerm): LiteralMessage {
  return literalMessage(isNumeric(term.type) ? { value: Number(term.value), type: DOUBLE } : term);
}

function seedOf({ value }: LiteralTerm): bigint {
  return BigInt(value as Exact);
}
