/** The plans that change something. */
import { randomUUID } from 'node:crypto';
import { create } from '@bufbuild/protobuf';
import { notImplemented } from '../../errors/spark-error.js';
import { typeToJson } from '../../parser/type-json.js';
import { frameOf } from '../../session/session.js';
import type { UserFunction } from '../../syntax/user-function.js';
import type { Command, SqlCommand } from '../protocol/generated/spark/connect/commands_pb.js';
import { SQLSchema } from '../protocol/generated/spark/connect/relations_pb.js';
import { type RelationMessage, relationMessage } from '../protocol/messages.js';
import { deltaStatement } from './delta/commands.js';
import type { Response } from './execution.js';
import { required } from './failures.js';
import { toArrowStream } from './rows.js';
import { mergeInto, runStatement } from './statements.js';
import type { Translation } from './translate/translation.js';
import { pythonFunction } from './udf/scalar.js';
import { pythonTableFunction } from './udf/table.js';
import { write, writeTo } from './writes.js';

export async function runCommand(
  { commandType }: Command,
  translation: Translation,
): Promise<Response | void> {
  const { session, options } = translation;
  const { case: kind, value } = commandType;
  const register = (definition: UserFunction) =>
    session.engine.command((run) => run.registerFunction(definition), { reach: 'session' }).watch();
  switch (kind) {
    case 'sqlCommand': {
      const relation = await runSql(value, translation);
      return { responseType: { case: 'sqlCommandResult', value: { relation } } };
    }
    case 'createDataframeView': {
      const query = await frameOf((await translation.frame(value.input)).definition);
      const view = {
        name: value.name,
        lifetime: value.isGlobal ? 'globalTemporary' : 'temporary',
        onConflict: value.replace ? 'replace' : 'fail',
      } as const;
      const reach = value.isGlobal ? 'siblings' : 'session';
      return session.engine.command((run) => run.createView(query, view), { reach }).watch();
    }
    case 'writeOperation':
      return write(value, translation);
    case 'writeOperationV2':
      return writeTo(value, translation);
    case 'mergeIntoTableCommand':
      return void (await runStatement(await mergeInto(value, translation), translation));
    case 'extension':
      return void (await runStatement(deltaStatement(value, translation), translation));
    case 'registerFunction':
      return register(pythonFunction(value, session));
    case 'registerTableFunction':
      return register(pythonTableFunction(value, session));
    case 'checkpointCommand': {
      const frame = await translation.frame(value.relation);
      await translation.observe();
      const rows = await frame.act(options, (query, engine) => engine.checkpoint(query, 'local'));
      const relationId = randomUUID();
      session.checkpoints.set(relationId, translation.define(rows));
      const result = { relation: { relationId } };
      return { responseType: { case: 'checkpointCommandResult', value: result } };
    }
    case 'removeCachedRemoteRelationCommand':
      return void session.checkpoints.delete(required(value.relation, 'a relation').relationId);
    case 'getResourcesCommand':
      return { responseType: { case: 'getResourcesCommandResult', value: {} } };
    default:
      throw notImplemented(`the command ${kind ?? 'of a newer client'}`);
  }
}

/** A query is only checked, and the client sends it again for each use. A command's rows go back. */
async function runSql(command: SqlCommand, translation: Translation): Promise<RelationMessage> {
  const { sql: query, args, posArgs, namedArguments, posArguments } = command;
  const older = create(SQLSchema, { query, args, posArgs, namedArguments, posArguments });
  const input = command.input ?? relationMessage('sql', older);
  const frame = await translation.frame(input);
  const tree = await frame.definition.result;
  if (tree.kind !== 'local' || tree.table.storage.kind !== 'memory') {
    await frame.analyze(translation.options);
    return input;
  }
  const { schema, storage } = tree.table;
  return relationMessage('localRelation', {
    data: toArrowStream(schema, storage.batches, translation.settings.timeZone),
    schema: JSON.stringify(typeToJson(schema)),
  });
}
