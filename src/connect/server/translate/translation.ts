/** The state of turning one request's plan into DataFrames. */
import { equals } from '@bufbuild/protobuf';
import type { Column } from '../../../dataframe/column.js';
import { DataFrame } from '../../../dataframe/data-frame.js';
import { collectRows } from '../../../dataframe/results/query-result.js';
import type { RunOptions } from '../../../physical/execution/options.js';
import { output } from '../../../session/commands/output.js';
import { frameOf } from '../../../session/session.js';
import type { Settings } from '../../../settings/settings.js';
import { newId } from '../../../syntax/ids.js';
import type { Relation } from '../../../syntax/relation.js';
import type { DataType, Field } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { RelationSchema } from '../../protocol/generated/spark/connect/relations_pb.js';
import type { ExpressionMessage, RelationMessage } from '../../protocol/messages.js';
import { required } from '../failures.js';
import type { ClientSession } from '../sessions.js';
import { columnIn } from './expressions.js';
import { frameIn } from './relations.js';

interface Observation {
  readonly name: string;
  readonly planId: bigint;
}

export class Translation {
  /** The engine's id of each DataFrame, by the client's. */
  readonly frameIds = new Map<bigint, number>();
  /** The name in a statement of the table that it changes, by the client's ids for that table. */
  readonly qualifiers = new Map<bigint | undefined, string>();
  /** The metrics that the plan asks for, each as a query of one row. */
  readonly observations: (Observation & { readonly metrics: DataFrame })[] = [];
  readonly observed: (Observation & { fields: readonly Field[]; values: readonly Value[] })[] = [];
  /** A client sends a DataFrame once for each use, and here all uses share one tree. */
  readonly #done = new Map<bigint, { message: RelationMessage; frame: DataFrame }>();
  readonly #references = new Map<bigint, Relation>();

  constructor(
    readonly session: ClientSession,
    readonly options: RunOptions,
  ) {}

  get settings(): Settings {
    return this.session.engine.settings;
  }

  async frame(given: RelationMessage | undefined): Promise<DataFrame> {
    const message = required(given, 'a relation');
    // Waiting first unwinds the stack, however long the chain.
    await Promise.resolve();
    const planId = message.common?.planId;
    if (planId === undefined) return frameIn(message, this);
    const known = this.#done.get(planId) ?? this.session.persisted.get(planId);
    if (known && equals(RelationSchema, known.message, message)) return known.frame;
    const { definition } = await frameIn(message, this);
    const frame = new DataFrame(this.session.engine, { ...definition, id: this.frameIdOf(planId) });
    this.#done.set(planId, { message, frame });
    return frame;
  }

  frameIdOf(planId: bigint): number {
    let id = this.frameIds.get(planId);
    for (const { frameIds } of this.session.persisted.values()) id ??= frameIds.get(planId);
    this.frameIds.set(planId, (id ??= newId()));
    return id;
  }

  /** Makes a plan available to the subqueries that name its id. */
  async addReference(message: RelationMessage): Promise<void> {
    const tree = await frameOf((await this.frame(message)).definition);
    if (message.common?.planId !== undefined) this.#references.set(message.common.planId, tree);
  }

  reference(planId: bigint): Relation {
    return required(this.#references.get(planId), `the subquery ${planId}`);
  }

  columns(messages: readonly ExpressionMessage[]): Column[] {
    return messages.map((message) => columnIn(message, this));
  }

  define(tree: Relation): DataFrame {
    const { engine } = this.session;
    return new DataFrame(
      engine,
      engine.define(() => tree),
    );
  }

  /** Rows that the server has worked out. A column that is only named is a STRING. */
  rows(
    columns: readonly (string | readonly [string, DataType])[],
    rows: readonly (readonly Value[])[],
  ): DataFrame {
    return this.define(output(columns, rows, { nullable: true }));
  }

  /** Computes the metrics. A write must wait for this, since it may change what they read. */
  async observe(): Promise<void> {
    for (const { metrics, ...observation } of this.observations.splice(0)) {
      const result = await metrics.act(this.options, (query, engine) => engine.start(query));
      const [values] = await collectRows(result, () => (row) => row);
      this.observed.push({ ...observation, fields: result.schema.fields, values });
    }
  }
}
