import type { LiteralTerm, Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import type { StructType } from '../../../types/data-type.js';
import { rowsOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { ConstantValue } from '../../protocol/literals.js';

/** For the few trees that cannot be sent without first asking the server. */
export interface Inquiries {
  schemaOf(query: Relation): Promise<StructType>;
  collect(query: Relation): Promise<{ schema: StructType; batches: readonly Batch[] }>;
}

/** Where the protocol takes only literals, the server first works out any other value. */
export async function constantsOf(
  items: readonly Term[],
  inquiries: Inquiries,
): Promise<ConstantValue[]> {
  if (items.every((item): item is LiteralTerm => item.kind === 'literal')) return [...items];
  const query: Relation = { kind: 'select', input: { kind: 'oneRow' }, items };
  const { schema, batches } = await inquiries.collect(query);
  const [row] = rowsOf(batches[0]);
  return schema.fields.map(({ type }, at) => ({ value: row[at], type }));
}
