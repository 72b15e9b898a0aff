/** The relations that have no input. */
import { fromBinary } from '@bufbuild/protobuf';
import { DataFrame } from '../../../dataframe/data-frame.js';
import { DataFrameReader } from '../../../dataframe/reader.js';
import { callTerm } from '../../../dataframe/terms.js';
import { publicSchemaOf } from '../../../dataframe/types/data-types.js';
import { literalOf } from '../../../dataframe/values/literal.js';
import { notImplemented } from '../../../errors/spark-error.js';
import type { Step } from '../../../session/statement-order.js';
import type { Term } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import { snapshotOfBatches } from '../../../tables/memory/rows.js';
import { type StructType, withoutLengths } from '../../../types/data-type.js';
import {
  type ChunkedCachedLocalRelation,
  LocalRelationSchema,
  type Range,
  type Read,
  type SQL,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import type { RelationMessage } from '../../protocol/messages.js';
import { invalidPlan, required } from '../failures.js';
import { fromArrowStream } from '../rows.js';
import { operandIn } from './expressions.js';
import { literalIn } from './literals.js';
import type { Translation } from './translation.js';
import { schemaInText } from './types.js';

export function read({ readType, isStreaming }: Read, translation: Translation): DataFrame {
  if (isStreaming) throw notImplemented('streaming');
  const reader = new DataFrameReader(translation.session.engine);
  reader.options(required(readType.value, 'a source').options);
  if (readType.case === 'namedTable') {
    return new DataFrame(reader.table(readType.value.unparsedIdentifier));
  }
  const { format, schema, paths, predicates } = required(readType.value, 'a source');
  if (predicates.length > 0) throw notImplemented('the predicates of a JDBC reader');
  if (format) reader.format(format);
  if (schema) reader.schema(publicSchemaOf(schemaInText(schema, translation.settings)));
  return new DataFrame(reader.load(paths));
}

/** The text reads the `references` by their aliases. A command has run when this settles. */
export async function sql(
  { query, args, posArgs, namedArguments, posArguments }: SQL,
  translation: Translation,
  references: readonly RelationMessage[] = [],
): Promise<DataFrame> {
  const { session, settings, options } = translation;
  const parameters = new Map<string | number, Term>();
  for (const [key, value] of [...Object.entries(args), ...posArgs.entries()]) {
    parameters.set(key, literalIn(value, settings));
  }
  for (const [key, value] of [...Object.entries(namedArguments), ...posArguments.entries()]) {
    parameters.set(key, operandIn(value, translation));
  }
  const frames = new Map<string, Step<Relation>>();
  for (const { relType } of references) {
    if (relType.case !== 'subqueryAlias') continue;
    frames.set(relType.value.alias, (await translation.frame(relType.value.input)).definition);
  }
  const step = session.engine.sql({
    text: query,
    readParameters: () => parameters,
    frames,
    options,
  });
  await (step.watch?.() ?? step.result);
  return new DataFrame(session.engine, step);
}

export function range({ start = 0n, end, step, numPartitions }: Range, translation: Translation) {
  const bounds = [start, end, step, numPartitions ?? 1].map((bound) => literalOf(bound));
  return translation.define({ kind: 'function', call: callTerm('range', bounds) });
}

/** The schema names the columns by position, and those that have another type are cast to its. */
export function localRows(
  streams: readonly Uint8Array[],
  schemaText: string | undefined,
  translation: Translation,
): DataFrame {
  const wanted = schemaText
    ? (withoutLengths(schemaInText(schemaText, translation.settings)) as StructType)
    : undefined;
  const parts = streams.map((stream) => fromArrowStream(stream, wanted));
  const schema = required(parts.at(0)?.schema ?? wanted, 'rows or a schema');
  const differs = (part: { schema: StructType }) =>
    JSON.stringify(part.schema) !== JSON.stringify(schema);
  if (parts.slice(1).some(differs))
    throw invalidPlan('The chunks of the rows differ in their columns.');
  const batches = parts.flatMap((part) => part.batches);
  const input: Relation = { kind: 'local', table: snapshotOfBatches('data', schema, batches) };
  if (!wanted || !differs({ schema: wanted })) return translation.define(input);
  const names = wanted.fields.map(({ name }) => name);
  const named: Relation = { kind: 'toNames', input, names };
  return translation.define({ kind: 'toSchema', input: named, schema: wanted });
}

export function cachedRows(hash: string, translation: Translation): DataFrame {
  const { data, schema } = fromBinary(
    LocalRelationSchema,
    translation.session.artifacts.cached(hash),
  );
  return localRows(data ? [data] : [], schema, translation);
}

export function chunkedRows(
  { dataHashes, schemaHash }: ChunkedCachedLocalRelation,
  translation: Translation,
): DataFrame {
  const { artifacts } = translation.session;
  const schema = schemaHash && Buffer.from(artifacts.cached(schemaHash)).toString();
  const streams = dataHashes.map((hash) => artifacts.cached(hash));
  return localRows(streams, schema, translation);
}
