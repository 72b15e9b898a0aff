/** A client sends a DataFrame's plan anew for each use, so the server keeps the tree of a cached one. */
import { create } from '@bufbuild/protobuf';
import type { StatementRun } from '../../session/statement-run.js';
import { cacheSubjectOf } from '../../session/commands/cache.js';
import {
  type StorageLevel,
  StorageLevelSchema,
} from '../protocol/generated/spark/connect/common_pb.js';
import type { RelationMessage } from '../protocol/messages.js';
import type { Translation } from './translate/translation.js';

const NOT_STORED = create(StorageLevelSchema, { replication: 1 });
const DEFAULT_LEVEL = { ...NOT_STORED, useDisk: true, useMemory: true, deserialized: true };

export async function persist(
  message: RelationMessage,
  level: StorageLevel | undefined,
  translation: Translation,
): Promise<void> {
  const { session, options, frameIds } = translation;
  const frame = await translation.frame(message);
  await frame.analyze(options);
  if (await isCached(message, translation)) return;
  await session.engine
    .command(async (run) => run.cache(await frame.definition.result), { reach: 'session' })
    .watch();
  session.persisted.set(message.common?.planId, { message, frame, level, frameIds });
}

export async function unpersist(message: RelationMessage, translation: Translation): Promise<void> {
  const { session } = translation;
  const tree = await (await translation.frame(message)).definition.result;
  await session.engine.command((run) => run.uncache(tree), { reach: 'session' }).watch();
  session.persisted.delete(message.common?.planId);
}

export async function storageLevelOf(
  message: RelationMessage,
  translation: Translation,
): Promise<StorageLevel> {
  if (!(await isCached(message, translation))) return NOT_STORED;
  return translation.session.persisted.get(message.common?.planId)?.level ?? DEFAULT_LEVEL;
}

async function isCached(message: RelationMessage, translation: Translation): Promise<boolean> {
  const { definition } = await translation.frame(message);
  return translation.session.engine.action(definition, (tree, run: StatementRun) => {
    const { caches, catalog } = run.state;
    return caches.find(cacheSubjectOf(tree, run), catalog) !== undefined;
  });
}
