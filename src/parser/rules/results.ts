import type {
  CallTerm,
  FrameBoundSyntax,
  FrameSyntax,
  NamedArgument,
  QualifiedName,
  SortTerm,
  Term,
  WindowSpecification,
} from '../../plan/syntax/expression.js';
import type {
  AliasRelation,
  CommonTable,
  GroupBy,
  GroupingElement,
  JoinRelation,
  Relation,
} from '../../plan/syntax/relation.js';
import type { ColumnDefinition, Insert, Statement } from '../../plan/syntax/statement.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';

/** A clause that applies to a relation which another rule reads. */
export type Modifier = (input: Relation) => Relation;

/** Every rule of the grammar and what it builds, grouped by the file that defines it. */
export interface Rules {
  // statements.ts
  singleStatement: Statement;
  statement: Statement;
  insert: Insert;
  partitionValues: Insert['partition'];
  cache: Statement;
  uncache: Statement;
  explain: Statement;

  // definitions.ts
  create: Statement;
  columnDefinition: ColumnDefinition;
  properties: Readonly<Record<string, string>>;
  drop: Statement;

  // settings.ts
  setTimeZone: Statement;
  setSetting: Statement;
  resetSetting: Statement;

  // queries.ts
  query: Relation;
  withClause: Modifier;
  commonTable: CommonTable;
  queryBody: Relation;
  primaryQuery: Relation;
  resultClauses: Modifier;

  // select.ts
  select: Relation;
  fromFirstSelect: Relation;
  hint: void;
  groupByClause: GroupBy;
  groupingAnalytics: GroupingElement;
  groupingSet: GroupingElement;

  // relations.ts
  fromClause: Relation;
  relationSuffix: Modifier;
  join: Modifier;
  joinType: JoinRelation['type'];
  primaryRelation: Relation;
  inlineTable: Relation;
  tableAlias: Pick<AliasRelation, 'name' | 'columnNames'>;

  // reshaping.ts
  lateralView: Modifier;
  pivot: Modifier;
  unpivot: Modifier;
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
  predicate: (operand: Term) => Term;

  // primaries.ts
  postfixExpression: Term;
  primaryExpression: Term;
  reference: Term;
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
