import type { Span } from '../../errors/span.js';
import type {
  CallTerm,
  FrameBoundSyntax,
  FrameSyntax,
  NamedArgument,
  QualifiedName,
  SortTerm,
  Term,
  VariantPathTerm,
  WindowSpecification,
} from '../../syntax/expression.js';
import type {
  AliasRelation,
  AsOf,
  CommonTable,
  GroupBy,
  GroupingElement,
  JoinRelation,
  Relation,
  UnpivotRelation,
} from '../../syntax/relation.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import type { CommandRules } from './commands/results.js';

/** A clause that applies to a relation which another rule reads. */
export type Modifier = (input: Relation) => Relation;

export interface SelectList {
  readonly distinct: boolean;
  readonly items: readonly Term[];
  /** The columns that its hints partition by. */
  readonly partitionBy: readonly Term[];
}

/** Builds a test of `operand`. It applies the NOT itself, as `NOT LIKE ANY` negates each match. */
export type Test = (operand: Term, negated: boolean, span: Span) => Term;

/** Every rule of the grammar and what it builds, grouped by the file that defines it. */
export interface Rules extends CommandRules {
  // queries.ts
  query: Relation;
  withClause: Modifier;
  commonTable: CommonTable;
  queryBody: Relation;
  primaryQuery: Relation;
  resultClauses: Modifier;
  ordering: Modifier | undefined;
  limitClause: Modifier | undefined;

  // pipes.ts
  pipeOperator: Modifier;
  pipeAggregate: Modifier;

  // select.ts
  select: Relation;
  fromFirstSelect: Relation;
  selectList: SelectList;
  groupByClause: GroupBy;
  groupingAnalytics: GroupingElement;
  groupingSets: readonly GroupingElement[];
  groupingSet: GroupingElement;

  // hints.ts
  hint: readonly Term[];

  // table-functions.ts
  tableFunction: Relation;
  tableArgument: Relation;

  // relations.ts
  fromClause: Relation;
  relationSuffix: Modifier;
  join: Modifier;
  joinType: JoinRelation['type'];
  primaryRelation: Relation;
  timeTravel: AsOf;
  inlineTable: Relation;
  tableAlias: Pick<AliasRelation, 'name' | 'columnNames'>;

  // reshaping.ts
  lateralView: Modifier;
  pivot: Modifier;
  unpivot: Modifier;
  unpivotColumn: NonNullable<UnpivotRelation['groups']>[number];
  unpivotGroup: NonNullable<UnpivotRelation['groups']>[number];
  sample: Modifier;

  // operators.ts
  namedExpression: Term;
  expression: Term;
  conjunction: Term;
  negation: Term;
  valueExpression: Term;
  binaryOperator: string;
  unaryExpression: Term;

  // predicates.ts
  predicate: (operand: Term, span: Span) => Term;
  truthTest: Test;
  betweenTest: Test;
  inTest: Test;
  likeTest: Test;

  // primaries.ts
  postfixExpression: Term;
  primaryExpression: Term;
  reference: Term;
  variantPath: Pick<VariantPathTerm, 'path' | 'field'>;
  caseExpression: Term;
  lambda: Term;
  subquery: Relation;

  // calls.ts
  functionCall: CallTerm;
  argument: Term | NamedArgument;
  cast: Term;
  extract: Term;
  substring: Term;
  trim: Term;
  position: Term;
  overlay: Term;
  timestampArithmetic: Term;

  // windows.ts
  windowClause: Modifier;
  window: WindowSpecification;
  frame: FrameSyntax;
  frameBound: FrameBoundSyntax;
  sortItem: SortTerm;

  // literals.ts
  literal: Term;
  text: string;
  interval: Term;
  parameter: Term;

  // types.ts
  schema: StructType;
  dataType: DataType;
  field: Field;

  // names.ts
  identifier: string;
  declaredName: string;
  nameList: readonly string[];
  qualifiedName: QualifiedName;
  objectName: QualifiedName;
}
