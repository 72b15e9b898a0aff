/** A DataFrame's tree as the protocol's relations. */
import { create } from '@bufbuild/protobuf';
import { internalError, notImplemented, SparkError } from '../../../errors/spark-error.js';
import type { RemoteSql } from '../../../syntax/cluster.js';
import type { FramePin } from '../../../syntax/frame.js';
import type {
  AsOf,
  JoinRelation,
  NamedRelation,
  ReadRelation,
  Relation,
} from '../../../syntax/relation.js';
import type { Settings } from '../../../settings/settings.js';
import { newId } from '../../../syntax/ids.js';
import { pinnedFrameOf, syntaxNodesIn } from '../../../syntax/terms.js';
import { backquoted, type StructType, typeSql } from '../../../types/data-type.js';
import { treeToSend } from '../earlier-frames.js';
import {
  Join_JoinType as JoinType,
  RelationCommonSchema,
  SetOperation_SetOpType as SetOpType,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import {
  expressionMessage,
  type RelationMessage,
  relationMessage,
} from '../../protocol/messages.js';
import { planTooLarge } from '../transport/failures.js';
import { pivotOf, writtenOut } from './aggregates.js';
import { constantMessage, translateTerm, translateTerms, type TermScope } from './expressions.js';
import { constantsOf, type Inquiries } from './inquiries.js';
import { holdsUnion, planIdUnder, shows } from './pins.js';
import { arrowStreamOf, rowsMessage } from './rows.js';
import { stepOf } from './steps.js';

/** What a translation needs of its session. */
export interface TranslationContext {
  readonly settings: Settings;
  readonly inquiries: Inquiries;
}

const JOIN_TYPES = {
  inner: JoinType.INNER,
  full: JoinType.FULL_OUTER,
  left: JoinType.LEFT_OUTER,
  right: JoinType.RIGHT_OUTER,
  anti: JoinType.LEFT_ANTI,
  semi: JoinType.LEFT_SEMI,
  cross: JoinType.CROSS,
};
const SET_OPERATORS = {
  intersect: SetOpType.INTERSECT,
  union: SetOpType.UNION,
  except: SetOpType.EXCEPT,
};

/**
 * The protocol has trees and no graphs, so a DataFrame that is used twice is sent twice, and one
 * that is used twice in each round of a loop doubles with each. This bounds what is repeated,
 * counted in steps, where a program's own rows are a step for each kilobyte.
 */
const MOST_REPEATED_STEPS = 200_000;
const BYTES_PER_STEP = 1024;

export function translateQuery(
  query: Relation,
  context: TranslationContext,
): Promise<RelationMessage> {
  return new Translation(query, context).planOf(query);
}

class Translation {
  readonly #context: TranslationContext;
  /** The DataFrames that `df.col` refers to, which are sent with their ids. */
  readonly #pinned: ReadonlySet<number | undefined>;
  readonly #done = new Map<Relation, { readonly plan: RelationMessage; readonly steps: number }>();
  #steps = 0;
  #repeatedSteps = 0;

  constructor(query: Relation, context: TranslationContext) {
    this.#context = context;
    this.#pinned = new Set(syntaxNodesIn(query).map(pinnedFrameOf));
  }

  async planOf(relation: Relation): Promise<RelationMessage> {
    // Waiting first unwinds the stack, however long the chain.
    await Promise.resolve();
    const known = this.#done.get(relation);
    if (known) {
      this.#steps += known.steps;
      this.#repeatedSteps += known.steps;
      if (this.#repeatedSteps > MOST_REPEATED_STEPS) throw planTooLarge();
      return known.plan;
    }
    const before = this.#steps++;
    const plan = await this.#withSubqueries(relation);
    this.#done.set(relation, { plan, steps: this.#steps - before });
    return plan;
  }

  async #withSubqueries(relation: Relation): Promise<RelationMessage> {
    const subqueries = new Map<number, Relation>();
    const scope: TermScope = {
      settings: this.#context.settings,
      variables: [],
      planIdOf: (pin, column) => planIdUnder(relation, pin.frameId, column),
      refer(query) {
        const planId = newId();
        subqueries.set(planId, query);
        return planId;
      },
    };
    const input = await this.#node(relation, scope);
    const references: RelationMessage[] = [];
    for (const [planId, query] of subqueries) {
      references.push(identified(await this.planOf(query), planId));
    }
    return withReferences(input, references);
  }

  async #node(relation: Relation, scope: TermScope): Promise<RelationMessage> {
    const inner = (part: Relation) => this.planOf(part);
    switch (relation.kind) {
      case 'frame': {
        const plan = await inner(relation.input);
        const needsId = this.#pinned.has(relation.id) || holdsUnion(relation);
        return needsId ? identified(plan, relation.id) : plan;
      }
      case 'bound':
        return inner(treeToSend(relation));
      case 'remote': {
        const { source } = relation;
        if ('text' in source) return this.#sql(source);
        return relationMessage('cachedRemoteRelation', { relationId: source.checkpointId });
      }
      case 'named':
        return tableOf(relation);
      case 'read':
        return filesOf(relation);
      case 'local': {
        const { schema, storage } = relation.table;
        if (storage.kind !== 'memory')
          throw internalError("A program's own rows are not in memory.");
        const stream = arrowStreamOf(schema, storage.batches);
        this.#steps += stream.length / BYTES_PER_STEP;
        return rowsMessage(schema, stream);
      }
      case 'oneRow':
        return relationMessage('project', {});
      case 'function': {
        const { name, arguments: terms } = relation.call;
        return relationMessage('unresolvedTableValuedFunction', {
          functionName: name.join('.'),
          arguments: translateTerms(terms, scope),
        });
      }
      case 'join':
        return joinOf(relation, await inner(relation.left), await inner(relation.right), scope);
      case 'setOperation':
        return relationMessage('setOp', {
          leftInput: await inner(relation.left),
          rightInput: await inner(relation.right),
          setOpType: SET_OPERATORS[relation.operator],
          isAll: relation.all,
        });
      case 'unionByName':
        return relationMessage('setOp', {
          leftInput: await inner(relation.left),
          rightInput: await inner(relation.right),
          setOpType: SetOpType.UNION,
          isAll: true,
          byName: true,
          allowMissingColumns: relation.allowMissingColumns,
        });
      case 'pivot':
        return pivotOf(relation, await inner(relation.input), scope, this.#context.inquiries);
      case 'numericAggregates':
        return this.#node(await writtenOut(relation, this.#context.inquiries), scope);
      case 'values':
        throw internalError('A DataFrame has VALUES, which only SQL should make.');
      default:
        return stepOf(relation, await inner(relation.input), scope);
    }
  }

  async #sql({ text, parameters, frames }: RemoteSql): Promise<RelationMessage> {
    const constants = await constantsOf([...parameters.values()], this.#context.inquiries);
    const values = constants.map(constantMessage);
    const named = [...parameters.keys()].map((key, at) => [key, values[at]] as const);
    const input = parameters.has(0)
      ? relationMessage('sql', { query: text, posArguments: values })
      : relationMessage('sql', { query: text, namedArguments: Object.fromEntries(named) });
    const references: RelationMessage[] = [];
    for (const [alias, frame] of frames) {
      references.push(relationMessage('subqueryAlias', { alias, input: await this.planOf(frame) }));
    }
    return withReferences(input, references);
  }
}

function withReferences(root: RelationMessage, references: RelationMessage[]): RelationMessage {
  return references.length > 0 ? relationMessage('withRelations', { root, references }) : root;
}

/** A plan has one id, so for another it is read again. */
function identified(plan: RelationMessage, planId: number): RelationMessage {
  const expressions = [expressionMessage('unresolvedStar', {})];
  const own = plan.common ? relationMessage('project', { input: plan, expressions }) : plan;
  return { ...own, common: create(RelationCommonSchema, { planId: BigInt(planId) }) };
}

function joinOf(
  join: JoinRelation,
  left: RelationMessage,
  right: RelationMessage,
  scope: TermScope,
): RelationMessage {
  const { criteria, lateral } = join;
  const sides = { left, right };
  /** In `df.join(df, df.col('k').eq(df.col('k')))` each side needs an id of its own. */
  const planIdOf = (pin: FramePin, column?: string) => {
    const isShared = shows(join.left, pin.frameId) && shows(join.right, pin.frameId);
    if (!pin.side || !isShared) return scope.planIdOf(pin, column);
    const planId = newId();
    sides[pin.side] = identified(sides[pin.side], planId);
    return planId;
  };
  const joinCondition =
    criteria?.kind === 'on' ? translateTerm(criteria.condition, { ...scope, planIdOf }) : undefined;
  const usingColumns = criteria?.kind === 'using' ? [...criteria.columns] : [];
  const joinType = JOIN_TYPES[join.type];
  return lateral
    ? relationMessage('lateralJoin', { ...sides, joinType, joinCondition })
    : relationMessage('join', { ...sides, joinType, joinCondition, usingColumns });
}

function tableOf({ name, options, asOf }: NamedRelation): RelationMessage {
  const value = {
    unparsedIdentifier: name.map(backquoted).join('.'),
    options: { ...options, ...(asOf && optionFor(asOf)) },
  };
  return relationMessage('read', { readType: { case: 'namedTable', value } });
}

/** The protocol asks for an earlier state of a table as a reader does. */
function optionFor(asOf: AsOf): Record<string, string> {
  if ('version' in asOf) return { versionAsOf: asOf.version };
  const { timestamp } = asOf;
  if (timestamp.kind === 'literal' && typeof timestamp.value === 'string') {
    return { timestampAsOf: timestamp.value };
  }
  throw notImplemented('a computed time for a table on a cluster, except in SQL,');
}

function filesOf({ format, paths, contents = [], options, schema }: ReadRelation): RelationMessage {
  if (contents.length > 0) {
    throw new SparkError(
      'UNSUPPORTED_CONNECT_FEATURE.CONTENTS',
      "A cluster reads paths, and not this program's bytes. Read them in a local session, and pass its toArrow() to createDataFrame.",
    );
  }
  return relationMessage('read', {
    readType: {
      case: 'dataSource',
      value: { format, paths: [...paths], options, schema: schema && ddlOf(schema) },
    },
  });
}

/** A reader makes every column nullable, so names and types are all that it needs. */
function ddlOf({ fields }: StructType): string {
  return fields.map(({ name, type }) => `${backquoted(name)} ${typeSql(type)}`).join(', ');
}
