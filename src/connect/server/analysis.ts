/** The questions about a plan that run no query. */
import { createHash } from 'node:crypto';
import { type MessageInitShape, toJson } from '@bufbuild/protobuf';
import { SPARK_VERSION } from '../../functions/misc/introspection.js';
import type { RunOptions } from '../../physical/execution/options.js';
import { unwrapped } from '../../syntax/frame.js';
import { quoteIfNeeded, type StructType, typeSql } from '../../types/data-type.js';
import { treeString } from '../../types/tree-string.js';
import {
  type AnalyzePlanRequest,
  AnalyzePlanRequest_Explain_ExplainMode as ExplainMode,
  type AnalyzePlanResponseSchema,
  type Plan,
} from '../protocol/generated/spark/connect/base_pb.js';
import { RelationSchema } from '../protocol/generated/spark/connect/relations_pb.js';
import { chosen, type RelationMessage } from '../protocol/messages.js';
import { typeMessage } from '../protocol/types.js';
import { persist, storageLevelOf, unpersist } from './caching.js';
import { invalidPlan, required } from './failures.js';
import type { ClientSession } from './sessions.js';
import { Translation } from './translate/translation.js';
import { schemaInText, typeInText } from './translate/types.js';

type Result = MessageInitShape<typeof AnalyzePlanResponseSchema>['result'];

const EXPLAIN_MODES = {
  [ExplainMode.UNSPECIFIED]: 'simple',
  [ExplainMode.SIMPLE]: 'simple',
  [ExplainMode.EXTENDED]: 'extended',
  [ExplainMode.CODEGEN]: 'codegen',
  [ExplainMode.COST]: 'cost',
  [ExplainMode.FORMATTED]: 'formatted',
} as const;

export async function analyze(
  question: AnalyzePlanRequest['analyze'],
  session: ClientSession,
  options: RunOptions,
): Promise<Result> {
  const { settings } = session.engine;
  const translation = new Translation(session, options);
  const frameOf = (plan?: Plan) => translation.frame(rootOf(plan));
  const schemaOf = async (plan?: Plan) => (await frameOf(plan)).analyze(options);
  const digestOf = async (plan?: Plan) => fingerprint(rootOf(plan), await schemaOf(plan));
  const { case: kind, value } = question;
  switch (kind) {
    case 'schema':
      return { case: kind, value: { schema: typeMessage(await schemaOf(value.plan)) } };
    case 'explain': {
      const mode = required(EXPLAIN_MODES[value.explainMode], 'a mode');
      const frame = await frameOf(value.plan);
      const explainString = await frame.act(options, (tree, engine) => engine.explain(tree, mode));
      return { case: kind, value: { explainString } };
    }
    case 'treeString': {
      const { fields } = await schemaOf(value.plan);
      return { case: kind, value: { treeString: treeString(fields, value.level) } };
    }
    case 'isLocal': {
      const tree = await (await frameOf(value.plan)).definition.result;
      return { case: kind, value: { isLocal: unwrapped(tree).kind === 'local' } };
    }
    case 'isStreaming':
      await frameOf(value.plan);
      return { case: kind, value: { isStreaming: false } };
    case 'inputFiles':
      return {
        case: kind,
        value: { files: await (await frameOf(value.plan)).inputFiles(options) },
      };
    case 'sparkVersion':
      return { case: kind, value: { version: SPARK_VERSION } };
    case 'ddlParse':
      return { case: kind, value: { parsed: typeMessage(typeInText(value.ddlString, settings)) } };
    case 'jsonToDdl':
      return { case: kind, value: { ddlString: ddlOf(schemaInText(value.jsonString, settings)) } };
    case 'sameSemantics': {
      const [target, other] = [await digestOf(value.targetPlan), await digestOf(value.otherPlan)];
      return { case: kind, value: { result: target.equals(other) } };
    }
    case 'semanticHash':
      return { case: kind, value: { result: (await digestOf(value.plan)).readInt32BE() } };
    case 'persist':
      await persist(required(value.relation, 'a relation'), value.storageLevel, translation);
      return { case: kind, value: {} };
    case 'unpersist':
      await unpersist(required(value.relation, 'a relation'), translation);
      return { case: kind, value: {} };
    case 'getStorageLevel': {
      const storageLevel = await storageLevelOf(
        required(value.relation, 'a relation'),
        translation,
      );
      return { case: kind, value: { storageLevel } };
    }
    default:
      throw invalidPlan('The request has no question that is known here.');
  }
}

function rootOf(plan: Plan | undefined): RelationMessage {
  return required(plan && chosen(plan.opType, 'root'), 'a relation');
}

function ddlOf({ fields }: StructType): string {
  return fields
    .map(({ name, type, nullable }) => {
      return `${quoteIfNeeded(name)} ${typeSql(type)}${nullable ? '' : ' NOT NULL'}`;
    })
    .join(',');
}

/** The same for plans that differ only in their ids, their origins and the last names they give. */
function fingerprint({ relType, ...rest }: RelationMessage, { fields }: StructType): Buffer {
  const positionOf = (name: string) => `${fields.findIndex((field) => field.name === name)}`;
  const root = structuredClone(relType);
  if (root.case === 'withColumns') {
    for (const alias of root.value.aliases) alias.name = alias.name.map(positionOf);
  }
  const ids = new Map<unknown, number>();
  const json = toJson(RelationSchema, { ...rest, relType: root });
  const text = JSON.stringify(json, (key, part: unknown) => {
    if (key === 'origin') return undefined;
    if (key === 'planId' && !ids.has(part)) ids.set(part, ids.size);
    return key === 'planId' ? ids.get(part) : part;
  });
  return createHash('sha256').update(text).digest();
}
