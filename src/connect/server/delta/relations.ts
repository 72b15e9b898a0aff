/** Delta Connect's relations. Those that change a table run when they are collected. */
import type { Any } from '@bufbuild/protobuf/wkt';
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { nameParts, operatorTerm } from '../../../dataframe/terms.js';
import { literalOf } from '../../../dataframe/values/literal.js';
import { SparkError } from '../../../errors/spark-error.js';
import { parseNamedTerm, parseQualifiedName } from '../../../parser/parse.js';
import { frameOf } from '../../../session/session.js';
import type { AsOf } from '../../../syntax/relation.js';
import type { MergeClause } from '../../../syntax/row-change.js';
import type { Statement } from '../../../syntax/statement.js';
import { backquoted, BOOLEAN } from '../../../types/data-type.js';
import type {
  Assignment,
  ConvertToDelta,
  DeltaRelation,
  MergeIntoTable,
  MergeIntoTable_Action as Action,
} from '../../protocol/generated/delta/connect/relations_pb.js';
import { invalidPlan, required } from '../failures.js';
import { assignmentIn, conditionIn, runStatement } from '../statements.js';
import { operandIn } from '../translate/expressions.js';
import type { Translation } from '../translate/translation.js';
import { schemaIn, schemaInText } from '../translate/types.js';
import { deltaRelationIn, nameOf, targetOf } from './targets.js';

const NOT_DELTA =
  /^(DELTA_(MISSING_DELTA_TABLE|TABLE_NOT_FOUND|PATH_DOES_NOT_EXIST)|PATH_NOT_FOUND)/;

const ACTIONS = {
  deleteAction: 'delete',
  updateAction: 'update',
  updateStarAction: 'update',
  insertAction: 'insert',
  insertStarAction: 'insert',
} as const;

export async function deltaRelation(extension: Any, translation: Translation): Promise<DataFrame> {
  const relation = deltaRelationIn(extension);
  switch (relation.case) {
    case 'scan':
      return translation.define({ kind: 'named', name: nameOf(relation.value.table, translation) });
    case 'isDeltaTable':
      return translation.rows(
        [['value', BOOLEAN]],
        [[await isDelta(relation.value.path, translation)]],
      );
    case 'convertToDelta':
      return translation.rows(['value'], [[await convert(relation.value, translation)]]);
    default:
      return translation.define(
        await runStatement(await statementOf(relation, translation), translation),
      );
  }
}

export function asOfIn(version: {
  case?: string;
  value?: bigint | number | string;
}): AsOf | undefined {
  if (version.value === undefined) return undefined;
  return version.case === 'version'
    ? { version: `${version.value}` }
    : { timestamp: literalOf(version.value) };
}

async function statementOf(
  { case: kind, value }: DeltaRelation['relationType'],
  translation: Translation,
): Promise<Statement> {
  switch (kind) {
    case 'describeHistory':
    case 'describeDetail':
      return { kind, name: nameOf(value.table, translation) };
    case 'restoreTable': {
      const asOf = required(asOfIn(value.versionOrTimestamp), 'a version');
      return { kind: 'restore', name: nameOf(value.table, translation), asOf };
    }
    case 'optimizeTable': {
      const tests = value.partitionFilters.map((text) =>
        parseNamedTerm(text, translation.settings),
      );
      return {
        kind: 'optimize',
        name: nameOf(value.table, translation),
        mode: 'compact',
        condition: tests.length > 1 ? operatorTerm('and', tests) : tests.at(0),
        zOrderBy: value.zorderColumns.map(nameParts),
      };
    }
    case 'deleteFromTable': {
      const target = targetOf(value.target, translation);
      return { kind: 'delete', ...target, condition: conditionIn(value.condition, translation) };
    }
    case 'updateTable':
      return {
        kind: 'update',
        ...targetOf(value.target, translation),
        condition: conditionIn(value.condition, translation),
        assignments: assignmentsIn(value.assignments, translation),
      };
    case 'mergeIntoTable':
      return merge(value, translation);
    default:
      throw invalidPlan('The request has no operation of Delta that is known here.');
  }
}

async function merge(message: MergeIntoTable, translation: Translation): Promise<Statement> {
  // The source may read the target's own DataFrame, so it is translated first.
  const source = await frameOf((await translation.frame(message.source)).definition);
  const target = targetOf(message.target, translation);
  const clausesOf = (when: MergeClause['when'], actions: readonly Action[]) =>
    actions.map(({ condition, actionType }): MergeClause => {
      const given = required(actionType.value, 'an action');
      return {
        when,
        condition: conditionIn(condition, translation),
        action: ACTIONS[required(actionType.case, 'an action')],
        assignments:
          'assignments' in given ? assignmentsIn(given.assignments, translation) : undefined,
      };
    });
  return {
    kind: 'merge',
    ...target,
    source,
    condition: operandIn(message.condition, translation),
    clauses: [
      ...clausesOf('matched', message.matchedActions),
      ...clausesOf('notMatched', message.notMatchedActions),
      ...clausesOf('notMatchedBySource', message.notMatchedBySourceActions),
    ],
    evolvesSchema: message.withSchemaEvolution ?? false,
  };
}

function assignmentsIn(assignments: readonly Assignment[], translation: Translation) {
  return assignments.map(({ field, value }) => assignmentIn(field, value, translation));
}

/** Gives the name of the new table. */
async function convert({ identifier, partitionSchema }: ConvertToDelta, translation: Translation) {
  const { settings } = translation;
  const name = parseQualifiedName(identifier, settings);
  const { case: form, value } = partitionSchema;
  const schema =
    form === 'partitionSchemaStruct'
      ? schemaIn(value, settings)
      : value
        ? schemaInText(value, settings)
        : undefined;
  const partitionColumns = schema?.fields ?? [];
  await runStatement(
    { kind: 'convertToDelta', name, partitionColumns, hasStatistics: true },
    translation,
  );
  const isPath = name.length === 2 && name[0].toLowerCase() === 'parquet';
  return isPath ? `delta.${backquoted(name[1])}` : identifier;
}

async function isDelta(path: string, translation: Translation): Promise<boolean> {
  try {
    await translation.define({ kind: 'named', name: ['delta', path] }).analyze(translation.options);
    return true;
  } catch (error) {
    if (error instanceof SparkError && NOT_DELTA.test(error.condition)) return false;
    throw error;
  }
}
