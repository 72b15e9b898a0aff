/** Groupings and pivots. */
import { internalError, notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Term } from '../../../syntax/expression.js';
import { type NumericAggregatesRelation, withAggregates } from '../../../syntax/frame.js';
import type {
  GroupBy,
  GroupingElement,
  PivotRelation,
  SelectRelation,
} from '../../../syntax/relation.js';
import { isNumeric, typeSql } from '../../../types/data-type.js';
import { Aggregate_GroupType as GroupType } from '../../protocol/generated/spark/connect/relations_pb.js';
import { type RelationMessage, relationMessage } from '../../protocol/messages.js';
import { translateTerm, translateTerms, type TermScope } from './expressions.js';
import { constantsOf, type Inquiries } from './inquiries.js';
import { literalMessage } from '../../protocol/literals.js';

const GROUP_TYPES = {
  terms: GroupType.GROUPBY,
  rollup: GroupType.ROLLUP,
  cube: GroupType.CUBE,
  sets: GroupType.GROUPING_SETS,
};

/** The API's select list is the keys and then the aggregates, and the server adds the keys itself. */
export function groupingOf(
  items: readonly Term[],
  { elements }: GroupBy,
  input: RelationMessage,
  scope: TermScope,
): RelationMessage {
  const [first] = elements;
  const shape = first === undefined || first.kind === 'terms' ? undefined : first;
  const keys = shape?.keys ?? elements.flatMap(termsIn);
  const sets = shape?.kind === 'sets' ? shape.elements.map(termsIn) : [];
  return relationMessage('aggregate', {
    input,
    groupType: GROUP_TYPES[shape?.kind ?? 'terms'],
    groupingExpressions: translateTerms(keys, scope),
    groupingSets: sets.map((set) => ({ groupingSet: translateTerms(set, scope) })),
    aggregateExpressions: translateTerms(items.slice(keys.length), scope),
  });
}

function termsIn(element: GroupingElement): readonly Term[] {
  return element.kind === 'terms' ? element.terms : element.elements.flatMap(termsIn);
}

export async function pivotOf(
  { groupBy, column, values, aggregates }: PivotRelation,
  input: RelationMessage,
  scope: TermScope,
  inquiries: Inquiries,
): Promise<RelationMessage> {
  if (!groupBy) throw internalError("A DataFrame's pivot has no keys.");
  if (values.some(({ kind }) => kind === 'alias')) {
    throw notImplemented("an alias for a pivot's value on a cluster");
  }
  const constants = await constantsOf(values, inquiries);
  return relationMessage('aggregate', {
    input,
    groupType: GroupType.PIVOT,
    groupingExpressions: translateTerms(groupBy, scope),
    aggregateExpressions: translateTerms(aggregates, scope),
    pivot: { col: translateTerm(column, scope), values: constants.map(literalMessage) },
  });
}

/** `groupBy(…).sum(…)` as a grouping with its aggregates written out. */
export async function writtenOut(
  { input, grouping, function: name, columns }: NumericAggregatesRelation,
  inquiries: Inquiries,
): Promise<SelectRelation | PivotRelation> {
  const items = columns.map((parts): Term => ({ kind: 'name', parts }));
  const areNamed = items.length > 0;
  const { fields } = await inquiries.schemaOf(areNamed ? { kind: 'select', input, items } : input);
  const other = fields.find(({ type }) => !isNumeric(type));
  if (areNamed && other) {
    const message = `${name} takes numeric columns, and ${other.name} is ${typeSql(other.type)}.`;
    throw new SparkError('INVALID_QUERY', message);
  }
  const numeric = fields.filter(({ type }) => isNumeric(type));
  const operands = areNamed
    ? items
    : numeric.map((field): Term => ({ kind: 'name', parts: [field.name] }));
  const calls = operands.map((operand): Term => ({
    kind: 'call',
    name: [name],
    arguments: [operand],
  }));
  return withAggregates(grouping, input, calls);
}
