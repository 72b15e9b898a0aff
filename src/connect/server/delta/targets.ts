/** The tables that Delta Connect's messages name. */
import { anyUnpack, type Any } from '@bufbuild/protobuf/wkt';
import { notImplemented } from '../../../errors/spark-error.js';
import { parseQualifiedName } from '../../../parser/parse.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { ChangedTable } from '../../../syntax/row-change.js';
import type { DeltaTable } from '../../protocol/generated/delta/connect/base_pb.js';
import {
  type DeltaRelation,
  DeltaRelationSchema,
} from '../../protocol/generated/delta/connect/relations_pb.js';
import { chosen, type RelationMessage } from '../../protocol/messages.js';
import { invalidPlan, required } from '../failures.js';
import type { Translation } from '../translate/translation.js';

export function deltaRelationIn(extension: Any): DeltaRelation['relationType'] {
  const relation = anyUnpack(extension, DeltaRelationSchema);
  if (relation) return relation.relationType;
  throw notImplemented(`the extension ${extension.typeUrl}`);
}

export function nameOf(table: DeltaTable | undefined, { settings }: Translation): QualifiedName {
  const { case: kind, value } = required(table, 'a table').accessType;
  if (kind !== 'path') return parseQualifiedName(required(value, 'a table'), settings);
  if (Object.keys(value.hadoopConf).length > 0) throw notImplemented("a DeltaTable's hadoopConf");
  return ['delta', value.path];
}

/** A target is a scan under any aliases. Its columns, as in `table.toDF().id`, become qualified names. */
export function targetOf(
  given: RelationMessage | undefined,
  translation: Translation,
): ChangedTable {
  const chain = [required(given, 'a target')];
  const aliases: string[] = [];
  for (const { relType } of chain) {
    if (relType.case !== 'subqueryAlias') break;
    aliases.push(relType.value.alias);
    chain.push(required(relType.value.input, 'a target'));
  }
  const extension = chosen(chain[chain.length - 1].relType, 'extension');
  const scan = extension && chosen(deltaRelationIn(extension), 'scan');
  if (!scan) throw invalidPlan('Only a DeltaTable can be changed.');
  const table = nameOf(scan.table, translation);
  const alias = aliases.at(0) ?? (scan.table?.accessType.case === 'path' ? 'target#' : undefined);
  for (const { common } of chain) {
    if (common?.planId === undefined) continue;
    translation.qualifiers.set(common.planId, alias ?? table[table.length - 1]);
  }
  return { table, alias };
}
