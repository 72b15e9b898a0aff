/** INSERT into a Delta table. */
import { withDefaults } from '../../../analyzer/writes/defaults.js';
import {
  definitionWith,
  type Insertion,
  namedValues,
  planInsertion,
} from '../../../analyzer/writes/delta/insertion.js';
import { isComputed } from '../../../analyzer/writes/delta/stored-rows.js';
import {
  checkDistinctNames,
  namesOf,
  requireColumn,
} from '../../../analyzer/writes/column-names.js';
import { type GivenValues, givenValues } from '../../../analyzer/writes/partition-clause.js';
import { overwritesDynamically } from '../../../analyzer/writes/write.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { Column } from '../../../logical/expression.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import { chain, literalTerm, operator } from '../../../parser/terms.js';
import type { Term } from '../../../syntax/expression.js';
import type { Insert } from '../../../syntax/statement.js';
import { definitionOf, storedDefinitionOf } from '../../../tables/delta/definition.js';
import type { OpenTable } from '../../../tables/delta/open-table.js';
import { renamed } from '../../../tables/delta/renamed.js';
import { type DataType, type Field, fieldNamed, structType } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import type { DeltaName } from './route.js';
import { columnOf, describedBy, openWritable, type PlannedWrite, withContext } from './subject.js';

export async function planInsert(
  command: Insert,
  found: DeltaName,
  run: StatementRun,
): Promise<PlannedWrite> {
  if (command.ifNotExists) throw notImplemented('IF NOT EXISTS in an INSERT into a Delta table');
  const { table, entry } = await openWritable(found, run, command.options);
  const stored = storedDefinitionOf(table.state);
  const { schema, partitionedBy } = definitionOf(stored);
  const given = await givenValues(
    command.partition,
    { ...describedBy(stored), name: command.table },
    run,
  ).catch((error: unknown) => {
    throw renamed(error, { PARTITIONS_NOT_FOUND: 'NON_PARTITION_COLUMN' });
  });
  const open = schema.fields.filter(({ name }) => !given.has(name));
  const { columnNames, byName } = command;
  if (columnNames) checkDistinctNames(columnNames, run.settings);
  const listed = columnNames?.map((name) => requireColumn(open, name, run.settings)) ?? open;
  const input = await run.analyze(await withDefaults(command.query, listed.map(columnOf), run));
  const produced = byName
    ? namedValues(outputOf(input))
    : inOrder(outputOf(input), listed, command);
  const values = [
    ...produced,
    ...[...given].map(([name, value]) => ({ name, type: value.type, nullable: true, value })),
  ];
  const lacking = schema.fields.find(
    (field) =>
      !field.nullable &&
      !fieldNamed(values, field.name) &&
      !isComputed(field) &&
      !columnOf(field).default,
  );
  if (lacking) {
    throw new SparkError(
      'DELTA_INSERT_COLUMN_MISMATCH',
      `The column \`${lacking.name}\` is NOT NULL, and needs a value.`,
    );
  }
  const insertion: Insertion = {
    table,
    definition: definitionWith(table, values, true),
    operation: writeOperation(
      command.overwrite || command.replaceWhere ? 'overwrite' : 'append',
      [],
    ),
    input,
    values,
    fields: byName ? 'lenient' : 'position',
    replaces:
      command.replaceWhere ??
      (command.overwrite ? replacedBy(table, partitionedBy, given) : undefined),
  };
  return { ...(await withContext(run, (context) => planInsertion(insertion, context))), entry };
}

export function writeOperation(
  mode: string,
  partitionBy: readonly string[],
): Insertion['operation'] {
  const names: Readonly<Record<string, string>> = {
    append: 'Append',
    overwrite: 'Overwrite',
    ignore: 'Ignore',
  };
  return { name: 'WRITE', parameters: { mode: names[mode] ?? 'ErrorIfExists', partitionBy } };
}

/** What an overwrite removes, by its options and its PARTITION clause. */
export function replacedBy(
  { options, context }: OpenTable,
  partitionedBy: readonly string[],
  given: GivenValues = new Map(),
): Insertion['replaces'] {
  const text = context.options.text('replaceWhere');
  const isDynamic = overwritesDynamically(options, context.settings);
  if (text !== undefined) {
    if (!isDynamic || context.options.text('partitionOverwriteMode') === undefined)
      return parseNamedTerm(text, context.settings);
    const message = 'Give either replaceWhere or a dynamic partitionOverwriteMode.';
    throw new SparkError('DELTA_REPLACE_WHERE_WITH_DYNAMIC_PARTITION_OVERWRITE', message);
  }
  if (isDynamic && given.size < partitionedBy.length) return 'written';
  const tests = [...given].map(([name, { value, type }]): Term =>
    operator('<=>', [{ kind: 'name', parts: [name] }, literalTerm(value, type)]),
  );
  return tests.length === 0 ? 'all' : chain('and', tests);
}

/** Columns past the table's own keep their names, and are new to it. */
function inOrder(
  produced: readonly Column[],
  listed: readonly Field[],
  { columnNames }: Insert,
): Insertion['values'] {
  const isShort = produced.length < listed.length;
  if (isShort || (columnNames && produced.length > listed.length)) {
    const message = `The table takes the columns (${namesOf(listed).join(', ')}), but the query gives (${namesOf(produced).join(', ')}).`;
    if (!columnNames) throw new SparkError('DELTA_INSERT_COLUMN_ARITY_MISMATCH', message);
    throw new SparkError(
      `INSERT_COLUMN_ARITY_MISMATCH.${isShort ? 'NOT_ENOUGH' : 'TOO_MANY'}_DATA_COLUMNS`,
      message,
    );
  }
  return namedValues(produced).map((value, at) =>
    at < listed.length
      ? { ...value, name: listed[at].name, type: namedLike(value.type, listed[at].type) }
      : value,
  );
}

/** The type, with the names that `model` has for the fields at the same positions. */
function namedLike(type: DataType, model: DataType | undefined): DataType {
  if (type.kind === 'array' && model?.kind === 'array')
    return { ...type, element: namedLike(type.element, model.element) };
  if (type.kind === 'map' && model?.kind === 'map') {
    return {
      ...type,
      key: namedLike(type.key, model.key),
      value: namedLike(type.value, model.value),
    };
  }
  if (type.kind !== 'struct' || model?.kind !== 'struct') return type;
  return structType(
    type.fields.map((field, at) => ({
      ...field,
      name: model.fields.at(at)?.name ?? field.name,
      type: namedLike(field.type, model.fields.at(at)?.type),
    })),
  );
}
