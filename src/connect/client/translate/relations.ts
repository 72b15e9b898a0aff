/** A DataFrame's tree as the protocol's relations. */
import { internalError, SparkError } from '../../../errors/spark-error.js';
import type { RemoteSql } from '../../../syntax/cluster.js';
import { foreignSubquery, type FramePin } from '../../../syntax/frame.js';
import type { JoinRelation, ReadRelation, Relation } from '../../../syntax/relation.js';
import type { Settings } from '../../../settings/settings.js';
import { newId } from '../../../syntax/ids.js';
import { pinnedFrameOf, syntaxNodesIn } from '../../../syntax/terms.js';
import { backquoted, type StructType, typeSql } from '../../../types/data-type.js';
import type { EarlierFrames } from '../earlier-frames.js';
import type { Message } from '../../protocol/messages.js';
import { JOIN_TYPE, SET_OPERATOR } from '../../protocol/relations.js';
import { pivotOf, writtenOut } from './aggregates.js';
import { expressionOf, expressionsOf, type Scope } from './expressions.js';
import { constantsOf, type Inquiries } from './inquiries.js';
import { literalMessage } from '../../protocol/literals.js';
import { holdsUnion, planIdUnder, shows } from './pins.js';
import { rowsMessage } from './rows.js';
import { stepOf } from './steps.js';

type Plan = Message<'Relation'>;

const BY_NAME = { operator: SET_OPERATOR.union, all: true, byName: true };

export class Translator {
  readonly #settings: Settings;
  readonly #earlierFrames: EarlierFrames;
  readonly #inquiries: Inquiries;
  /** The DataFrames that `df.col` refers to, which are sent with their ids. */
  readonly #pinned = new Set<number | undefined>();

  constructor(settings: Settings, earlierFrames: EarlierFrames, inquiries: Inquiries) {
    this.#earlierFrames = earlierFrames;
    this.#settings = settings;
    this.#inquiries = inquiries;
  }

  translate(query: Relation): Promise<Plan> {
    for (const node of syntaxNodesIn(query)) this.#pinned.add(pinnedFrameOf(node));
    return this.#translate(query);
  }

  async #translate(relation: Relation): Promise<Plan> {
    // Waiting first unwinds the stack, however long the chain.
    await Promise.resolve();
    return this.#withSubqueries(this.#earlierFrames.standInFor(relation) ?? relation);
  }

  async #withSubqueries(relation: Relation): Promise<Plan> {
    const subqueries = new Map<number, Relation>();
    const scope: Scope = {
      settings: this.#settings,
      variables: [],
      planIdOf: (pin, column) => planIdUnder(relation, pin.frameId, column),
      refer(query) {
        const planId = newId();
        subqueries.set(planId, query);
        return planId;
      },
    };
    const input = await this.#node(relation, scope);
    const references: Plan[] = [];
    for (const [planId, query] of subqueries) {
      references.push(identified(await this.#translate(query), planId));
    }
    return references.length > 0 ? { withRelations: { input, references } } : input;
  }

  async #node(relation: Relation, scope: Scope): Promise<Plan> {
    const inner = (part: Relation) => this.#translate(part);
    switch (relation.kind) {
      case 'frame': {
        const plan = await inner(relation.input);
        const needsId = this.#pinned.has(relation.id) || holdsUnion(relation);
        return needsId ? identified(plan, relation.id) : plan;
      }
      case 'bound':
        throw foreignSubquery();
      case 'remote': {
        const { source } = relation;
        return 'text' in source ? this.#sql(source) : { kept: { text: source.checkpointId } };
      }
      case 'named':
        return { read: { table: { text: relation.name.map(backquoted).join('.') } } };
      case 'read':
        return filesOf(relation);
      case 'local': {
        const { schema, storage } = relation.table;
        if (storage.kind === 'memory') return rowsMessage(schema, storage.batches);
        throw internalError("A program's own rows are not in memory.");
      }
      case 'oneRow':
        return { project: {} };
      case 'function': {
        const { name, arguments: terms } = relation.call;
        return { function: { name: name.join('.'), operands: expressionsOf(terms, scope) } };
      }
      case 'join':
        return joinOf(relation, await inner(relation.left), await inner(relation.right), scope);
      case 'setOperation':
      case 'unionByName': {
        const [left, right] = [await inner(relation.left), await inner(relation.right)];
        const options =
          relation.kind === 'setOperation'
            ? { operator: SET_OPERATOR[relation.operator], all: relation.all }
            : { ...BY_NAME, allowMissingColumns: relation.allowMissingColumns };
        return { setOperation: { left, right, ...options } };
      }
      case 'pivot': {
        const pivot = await pivotOf(relation, scope, this.#inquiries);
        return { aggregate: { input: await inner(relation.input), ...pivot } };
      }
      case 'numericAggregates':
        return this.#node(await writtenOut(relation, this.#inquiries), scope);
      case 'values':
        throw internalError('A DataFrame has VALUES, which only SQL should make.');
      default:
        return stepOf(relation, await inner(relation.input), scope);
    }
  }

  async #sql({ text, parameters, frames }: RemoteSql): Promise<Plan> {
    const constants = await constantsOf([...parameters.values()], this.#inquiries);
    const values = constants.map((constant) => ({ literal: literalMessage(constant) }));
    const named = [...parameters.keys()].map((key, at) => [key, values[at]] as const);
    const input = {
      sql: parameters.has(0)
        ? { text, positional: values }
        : { text, named: Object.fromEntries(named) },
    };
    const references: Plan[] = [];
    for (const [name, frame] of frames) {
      references.push({ alias: { name, input: await this.#translate(frame) } });
    }
    return references.length > 0 ? { withRelations: { input, references } } : input;
  }
}

/** A plan has one id, so for another it is read again. */
function identified(plan: Plan, planId: number): Plan {
  const own = plan.identity ? { project: { input: plan, items: [{ star: {} }] } } : plan;
  return { ...own, identity: { planId } };
}

function joinOf(join: JoinRelation, left: Plan, right: Plan, scope: Scope): Plan {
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
  const condition =
    criteria?.kind === 'on' ? expressionOf(criteria.condition, { ...scope, planIdOf }) : undefined;
  const using = criteria?.kind === 'using' ? criteria.columns : undefined;
  const message = { ...sides, type: JOIN_TYPE[join.type], condition, using };
  return lateral ? { lateralJoin: message } : { join: message };
}

function filesOf({ format, paths, contents = [], options, schema }: ReadRelation): Plan {
  if (contents.length > 0) {
    throw new SparkError(
      'UNSUPPORTED_CONNECT_FEATURE.CONTENTS',
      "A cluster reads paths, and not this program's bytes. Read them in a local session, and pass its toArrow() to createDataFrame.",
    );
  }
  return { read: { files: { format, paths, options, schema: schema && ddlOf(schema) } } };
}

/** A reader makes every column nullable, so names and types are all that it needs. */
function ddlOf({ fields }: StructType): string {
  return fields.map(({ name, type }) => `${backquoted(name)} ${typeSql(type)}`).join(', ');
}
