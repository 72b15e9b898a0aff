/** What ALTER TABLE does to the columns of a Delta table. */
import { SparkError } from '../../../errors/spark-error.js';
import { isWider } from '../../../formats/widening.js';
import { parseNamedTerm, parseQualifiedName } from '../../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../../settings/default-settings.js';
import type { ColumnChange, ColumnPosition, NewColumn } from '../../../syntax/alteration.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import { someTerm } from '../../../syntax/terms.js';
import { type Definition, mappingMode } from '../../../tables/delta/definition.js';
import { constraintsOf, isEnabled } from '../../../tables/delta/properties.js';
import { checkType, withTypeChanges } from '../../../tables/delta/schema-merge.js';
import * as types from '../../../types/data-type.js';
import type { DataType, Field, StructType } from '../../../types/data-type.js';
import { fieldOfColumn } from './subject.js';

const STATISTICS_COLUMNS = 'delta.dataSkippingStatsColumns';

export function addColumn(definition: Definition, column: NewColumn): Definition {
  checkType(column);
  if (!column.nullable) {
    throw new SparkError(
      'DELTA_OPERATION_NOT_ALLOWED',
      'A column that is added cannot be NOT NULL.',
    );
  }
  if (column.default) {
    const message =
      'The rows that are there would not get the default. Add the column, then SET DEFAULT.';
    throw new SparkError(
      'WRONG_COLUMN_DEFAULTS_FOR_DELTA_ALTER_TABLE_ADD_COLUMN_NOT_SUPPORTED',
      message,
    );
  }
  return withFields(definition, column.parent ?? [], (fields) => {
    checkFree(fields, column.name);
    return placed(fields, fieldOfColumn(column), column.position ?? fields.length);
  });
}

export function alterColumn(definition: Definition, change: ColumnChange): Definition {
  const { name, type, comment, nullable } = change;
  // `a.element`, `m.key` and `m.value` are parts of the field before them.
  const partCount =
    name.length -
    1 -
    name.findLastIndex((_, at) => typeAt(definition.schema, name.slice(0, at)).kind === 'struct');
  const path = name.slice(0, name.length - partCount);
  return withField(definition, path, (field, others, index) => {
    if (nullable === false && field.nullable) {
      throw new SparkError(
        'INVALID_QUERY',
        `\`${field.name}\` may hold NULL. Add a constraint: CHECK (${field.name} IS NOT NULL).`,
      );
    }
    const retyped = type ? withType(field, name.slice(path.length), type, definition, path) : field;
    const metadata = {
      ...retyped.metadata,
      ...(comment !== undefined && { comment }),
      ...(change.default && { CURRENT_DEFAULT: change.default.defaultText }),
    };
    return placed(
      others,
      { ...retyped, nullable: nullable ?? field.nullable, metadata },
      change.position ?? index,
    );
  });
}

export function renameColumn(definition: Definition, name: QualifiedName, to: string): Definition {
  const changed = withField(definition, name, (field, others, index) => {
    checkFree(others, to);
    if (mappingMode(definition.configuration) === 'none')
      throw needsMapping('DELTA_UNSUPPORTED_RENAME_COLUMN', 'RENAME');
    checkUnused(definition, name);
    return placed(others, { ...field, name: to }, index);
  });
  const renamed = (path: QualifiedName) =>
    startsWith(path, name) ? path.with(name.length - 1, to) : path;
  return {
    ...withStatisticsColumns(changed, (paths) => paths.map(renamed)),
    partitionedBy: changed.partitionedBy.map((column) => renamed([column])[0]),
    clusteredBy: changed.clusteredBy?.map(renamed),
  };
}

export function dropColumn(
  definition: Definition,
  name: QualifiedName,
  ifExists: boolean,
): Definition {
  if (ifExists && !hasField(definition.schema, name)) return definition;
  const changed = withField(definition, name, (field, others) => {
    if (mappingMode(definition.configuration) === 'none')
      throw needsMapping('DELTA_UNSUPPORTED_DROP_COLUMN', 'DROP');
    checkUnused(definition, name);
    if (definition.partitionedBy.some((column) => startsWith([column], name))) {
      throw new SparkError(
        'DELTA_UNSUPPORTED_DROP_PARTITION_COLUMN',
        `The table is partitioned by \`${field.name}\`.`,
      );
    }
    if (definition.clusteredBy?.some((path) => startsWith(path, name))) {
      throw new SparkError(
        'DELTA_UNSUPPORTED_DROP_CLUSTERING_COLUMN',
        `The table is clustered by \`${field.name}\`.`,
      );
    }
    if (others.length > 0) return others;
    throw new SparkError(
      'DELTA_DROP_COLUMN_ON_SINGLE_FIELD_SCHEMA',
      `\`${field.name}\` is the last column there.`,
    );
  });
  return withStatisticsColumns(changed, (paths) => paths.filter((path) => !startsWith(path, name)));
}

function withType(
  field: Field,
  part: QualifiedName,
  to: DataType,
  definition: Definition,
  path: QualifiedName,
): Field {
  checkType({ ...field, type: to });
  const from = typeAt(field.type, part);
  if (types.typeName(from) === types.typeName(to)) return field;
  const changed = { ...field, type: edited(field.type, part, () => to) };
  if (from.kind === 'string' && to.kind === 'string') {
    const { constraint: limit } = to;
    if (
      !limit ||
      (limit.kind === 'varchar' && limit.length >= (from.constraint?.length ?? Infinity))
    )
      return changed;
  } else if (isWider(from, to) && isEnabled(definition.configuration, 'delta.enableTypeWidening')) {
    checkUnused(definition, path, true);
    return withTypeChanges(changed, [{ from, to, path: part.map((name) => name.toLowerCase()) }]);
  }
  const advice = isWider(from, to) ? ' Set delta.enableTypeWidening to true first.' : '';
  const message = `\`${field.name}\` is ${types.typeSql(from)} in the stored rows, and cannot become ${types.typeSql(to)}.${advice}`;
  throw new SparkError(
    isWider(from, to)
      ? 'DELTA_UNSUPPORTED_ALTER_TABLE_CHANGE_COL_OP'
      : 'NOT_SUPPORTED_CHANGE_COLUMN',
    message,
  );
}

/** Constraints and generated columns name their inputs in text. */
function checkUnused(
  { schema, configuration }: Definition,
  name: QualifiedName,
  isRetyped = false,
): void {
  const reads = (text: unknown) =>
    typeof text === 'string' &&
    someTerm(
      parseNamedTerm(text, DEFAULT_SETTINGS),
      (term) =>
        term.kind === 'name' && (startsWith(term.parts, name) || startsWith(name, term.parts)),
    );
  const constraint = constraintsOf(configuration).find(([, text]) => reads(text));
  if (constraint) {
    const message = `The constraint ${constraint[0]} reads \`${name.join('.')}\`. Drop it first.`;
    throw new SparkError(
      isRetyped
        ? 'DELTA_CONSTRAINT_DATA_TYPE_MISMATCH'
        : 'DELTA_CONSTRAINT_DEPENDENT_COLUMN_CHANGE',
      message,
    );
  }
  const generated = schema.fields.find(({ metadata }) =>
    reads(metadata?.['delta.generationExpression']),
  );
  if (!generated) return;
  const message = `The column \`${generated.name}\` is generated from \`${name.join('.')}\`.`;
  throw new SparkError('DELTA_GENERATED_COLUMNS_DEPENDENT_COLUMN_CHANGE', message);
}

function withStatisticsColumns(
  definition: Definition,
  change: (paths: QualifiedName[]) => QualifiedName[],
): Definition {
  const listed = definition.configuration.get(STATISTICS_COLUMNS)?.match(/(`[^`]*`|[^,`])+/g);
  if (!listed) return definition;
  const paths = change(listed.map((text) => parseQualifiedName(text, DEFAULT_SETTINGS)));
  const text = paths.map((path) => path.map(types.quoteIfNeeded).join('.')).join(',');
  return {
    ...definition,
    configuration: new Map(definition.configuration).set(STATISTICS_COLUMNS, text),
  };
}

function startsWith(path: QualifiedName, start: QualifiedName): boolean {
  return start.every((name, at) => path.at(at)?.toLowerCase() === name.toLowerCase());
}

function withField(
  definition: Definition,
  path: QualifiedName,
  change: (field: Field, others: Field[], index: number) => Field[],
): Definition {
  return withFields(definition, path.slice(0, -1), (fields) => {
    const field = requireField(fields, path[path.length - 1]);
    return change(
      field,
      fields.filter((other) => other !== field),
      fields.indexOf(field),
    );
  });
}

function withFields(
  definition: Definition,
  parent: QualifiedName,
  change: (fields: readonly Field[]) => Field[],
): Definition {
  const schema = edited(definition.schema, parent, (type) => {
    if (type.kind === 'struct') return types.structType(change(type.fields));
    throw new SparkError(
      'DELTA_ADD_COLUMN_PARENT_NOT_STRUCT',
      `\`${parent.join('.')}\` is not a struct.`,
    );
  });
  return { ...definition, schema: schema as StructType };
}

/** Changes the type that a path leads to. */
function edited(
  type: DataType,
  path: QualifiedName,
  change: (type: DataType) => DataType,
): DataType {
  if (path.length === 0) return change(type);
  const [name, rest] = [path[0].toLowerCase(), path.slice(1)];
  if (type.kind === 'array' && name === 'element')
    return { ...type, element: edited(type.element, rest, change) };
  if (type.kind === 'map' && (name === 'key' || name === 'value'))
    return { ...type, [name]: edited(type[name], rest, change) };
  const fields = type.kind === 'struct' ? type.fields : [];
  const field = requireField(fields, path[0]);
  return types.structType(
    fields.map((it) => (it === field ? { ...it, type: edited(it.type, rest, change) } : it)),
  );
}

function typeAt(type: DataType, path: QualifiedName): DataType {
  let found = type;
  edited(type, path, (inner) => (found = inner));
  return found;
}

function hasField(schema: StructType, path: QualifiedName): boolean {
  const parent = typeAt(schema, path.slice(0, -1));
  return (
    parent.kind === 'struct' && types.fieldNamed(parent.fields, path[path.length - 1]) !== undefined
  );
}

function requireField(fields: readonly Field[], name: string): Field {
  const field = types.fieldNamed(fields, name);
  if (field) return field;
  const message = `There is no column \`${name}\` among (${fields.map((it) => it.name).join(', ')}).`;
  throw new SparkError('UNRESOLVED_COLUMN.WITH_SUGGESTION', message);
}

function checkFree(fields: readonly Field[], name: string): void {
  if (types.fieldNamed(fields, name))
    throw new SparkError('FIELD_ALREADY_EXISTS', `There is a column \`${name}\` already.`);
}

function placed(
  others: readonly Field[],
  field: Field,
  position: ColumnPosition | number,
): Field[] {
  if (typeof position !== 'object')
    return others.toSpliced(position === 'first' ? 0 : position, 0, field);
  const before = types.fieldNamed(others, position.after);
  if (before) return others.toSpliced(others.indexOf(before) + 1, 0, field);
  throw new SparkError(
    'FIELD_NOT_FOUND',
    `There is no column \`${position.after}\` to put \`${field.name}\` after.`,
  );
}

function needsMapping(
  condition: 'DELTA_UNSUPPORTED_RENAME_COLUMN' | 'DELTA_UNSUPPORTED_DROP_COLUMN',
  verb: string,
) {
  return new SparkError(
    condition,
    `${verb} COLUMN needs column mapping. Set the property delta.columnMapping.mode to 'name'.`,
  );
}
