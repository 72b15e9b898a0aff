/** Trees that depend on the rows of their input. As in Spark, building one runs a query. */
import type { QueryEngine } from '../../session/session.js';
import { snapshotOfBatches } from '../../tables/memory/rows.js';
import { SparkError } from '../../errors/spark-error.js';
import { inlineTableType } from '../../functions/coercion/common-type.js';
import type { LiteralTerm, Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { setting } from '../../settings/settings.js';
import {
  type Field,
  innerTypes,
  isNested,
  STRING,
  structType,
  typeSql,
} from '../../types/data-type.js';
import { batchesOf } from '../../vector/build.js';
import { collectRows } from '../results/query-result.js';
import { castTerm, operatorTerm } from '../terms.js';
import { limited } from './rows.js';

/** The different values of a pivot column, in order. */
export async function pivotValues(
  input: Relation,
  column: Term,
  engine: QueryEngine,
): Promise<Term[]> {
  const most = setting(engine.settings, 'spark.sql.pivotMaxValues');
  const items: Term[] = [{ kind: 'alias', operand: column, names: ['value'] }];
  const values: Relation = { kind: 'distinct', input: { kind: 'select', input, items } };
  const rows = await literalRows(limited(sortedBy(nameOf('value'), values), most + 1), engine);
  if (rows.length <= most) return rows.flat();
  throw new SparkError(
    'INVALID_QUERY',
    `The pivot column has more than ${most} values. List those that you want, or raise spark.sql.pivotMaxValues.`,
  );
}

/** A row for each column but the index, and a column for each row, in the order of the index. */
export async function transposed(
  input: Relation,
  index: Term | undefined,
  engine: QueryEngine,
): Promise<Relation> {
  const fieldsOf = async (query: Relation) => (await engine.schemaOf(query)).fields;
  const key = index ?? nameOf((await fieldsOf(input))[0]?.name ?? '');
  checkIndex(key, await fieldsOf({ kind: 'select', input, items: [key] }));
  const others = await fieldsOf({ kind: 'drop', input, names: [], terms: [key] });
  const types = others.map((field) => field.type);
  const type = others.length === 0 ? STRING : inlineTableType(types, engine.settings);
  if (!type) {
    const message = `The columns have no common type: ${[...new Set(types.map(typeSql))].join(', ')}. Cast them first.`;
    throw new SparkError('TRANSPOSE_NO_LEAST_COMMON_TYPE', message);
  }

  const most = setting(engine.settings, 'spark.sql.transposeMaxValues');
  const keyed: Relation = { kind: 'filter', input, condition: operatorTerm('isnotnull', [key]) };
  const items = [castTerm(key, STRING), ...others.map(({ name }) => castTerm(nameOf(name), type))];
  const query: Relation = { kind: 'select', input: sortedBy(key, keyed), items };
  const rows = await literalRows(limited(query, most + 1), engine);
  if (rows.length > most) {
    const message = `There are more than ${most} rows to transpose. Raise spark.sql.transposeMaxValues.`;
    throw new SparkError('TRANSPOSE_EXCEED_ROW_LIMIT', message);
  }
  const schema = structType([
    { name: 'key', type: STRING, nullable: false },
    ...rows.map(([name]) => ({ name: name.value as string, type, nullable: true })),
  ]);
  const cells = others.map(({ name }, at) => [name, ...rows.map((row) => row[at + 1].value)]);
  const batches = batchesOf(innerTypes(schema), cells);
  return { kind: 'local', table: snapshotOfBatches('transpose', schema, batches) };
}

function checkIndex(key: Term, [field]: readonly Field[]): void {
  if (key.kind === 'name' && !isNested(field.type)) return;
  const message = 'The index must be a column, and not an array, a map or a struct.';
  throw new SparkError('TRANSPOSE_INVALID_INDEX_COLUMN', message);
}

function nameOf(name: string): Term {
  return { kind: 'name', parts: [name] };
}

function sortedBy(term: Term, input: Relation): Relation {
  return {
    kind: 'sort',
    input,
    keys: [{ term, ascending: true, nullsFirst: true }],
    ordinals: false,
  };
}

async function literalRows(query: Relation, engine: QueryEngine): Promise<LiteralTerm[][]> {
  return collectRows<LiteralTerm[]>(
    await engine.start(query, { eager: true }),
    (fields) => (row) => fields.map(({ type }, at) => ({ kind: 'literal', value: row[at], type })),
  );
}
