/** Runs a physical plan. Only this file and the sources that it reads are asynchronous. */
import { SparkError } from '../errors/spark-error.js';
import type { Expression } from '../plan/expression.js';
import type { Table } from '../plan/table.js';
import { setting, type Settings } from '../settings/settings.js';
import { listMorsels, readMorsel } from '../sources/scan.js';
import { type Batch, countRows, selectColumns } from '../vector/batch.js';
import { batchesOf } from '../vector/build.js';
import { concatenateBatches } from '../vector/concatenate.js';
import { applySelection, splitBatch } from '../vector/reshape.js';
import { RunningJoin } from './join/hash-join.js';
import { createProjection } from './kernels/projection.js';
import { createSelection } from './kernels/selection.js';
import { startGenerate } from './operators/generate.js';
import { startKeyFilter } from './operators/key-filter.js';
import { startLimit } from './operators/limit.js';
import { mapBatches } from './operators/map-batches.js';
import { rangeBatches } from './operators/range.js';
import { reseeded } from './operators/reseed.js';
import type {
  HashJoin,
  Operator,
  PhysicalPlan,
  Pipeline,
  RecursionSource,
  Source,
  Stage,
  Stream,
} from './plan.js';
import type { RunningOperator, RunningSink } from './running.js';
import { startAggregate } from './sinks/aggregate.js';
import { startCollect } from './sinks/collect.js';
import { startSort } from './sinks/sort.js';
import { startWindow } from './sinks/window.js';

/** The plan's rows. Work is done only as batches are asked for. */
export async function* execute(plan: PhysicalPlan): AsyncGenerator<Batch> {
  for await (const batch of new Run(plan.settings).stream(plan)) yield applySelection(batch);
}

/** One round of a recursion, inside the run that it belongs to. */
interface Round {
  readonly outer: Run;
  readonly recursion: RecursionSource;
  /** Counts from zero. */
  readonly index: number;
  readonly lastRows: readonly Batch[];
}

/** The state of one execution of a plan, or of one round of a recursion in it. */
class Run {
  readonly #stages = new Map<Stage, Promise<Batch[]>>();
  readonly #buildSides = new Map<Stage, Promise<Batch>>();
  readonly #joins = new Map<HashJoin, Promise<RunningJoin>>();
  readonly #operators = new Map<Operator, Promise<RunningOperator>>();
  readonly #batchSize: number;

  constructor(
    private readonly settings: Settings,
    private readonly round?: Round,
  ) {
    this.#batchSize = Math.max(1, setting(settings, 'kindling.batchSize'));
  }

  async *stream({ pipelines }: Stream): AsyncGenerator<Batch> {
    for (const pipeline of pipelines) yield* this.#pipeline(pipeline);
  }

  async *#pipeline(pipeline: Pipeline): AsyncGenerator<Batch> {
    // The last operator starts first: if it will take no rows, the builds before it never run.
    const operators: RunningOperator[] = [];
    for (const operator of pipeline.operators.toReversed()) {
      operators.unshift(await once(this.#operators, operator, () => this.#start(operator)));
      if (operators[0].exhausted) return;
    }
    for await (const morsel of await this.#read(pipeline.source)) {
      for (const batch of push(splitBatch(morsel, this.#batchSize), operators)) yield batch;
      if (operators.some((operator) => operator.exhausted)) return;
    }
  }

  async #start(operator: Operator): Promise<RunningOperator> {
    const { settings } = this;
    const forRound = (expression: Expression) => reseeded(expression, this.round?.index ?? 0);
    switch (operator.kind) {
      case 'filter': {
        const select = createSelection(forRound(operator.condition), operator.input, settings);
        return { process: (batch) => [select(batch)] };
      }
      case 'project': {
        const projections = operator.projections.map((list) =>
          createProjection(list.map(forRound), operator.input, settings),
        );
        return { process: (batch) => projections.map((project) => project(batch)) };
      }
      case 'generate':
        return startGenerate(operator, settings);
      case 'probe':
        return this.#join(operator.join);
      case 'keyFilter':
        return startKeyFilter(
          operator.key,
          (await this.#buildSide(operator.build)).columns[operator.buildKey],
        );
      case 'limit':
        return startLimit(operator);
    }
  }

  async #read(source: Source): Promise<Iterable<Batch> | AsyncIterable<Batch>> {
    switch (source.kind) {
      case 'scan':
        return scanTable(source.table, source.ordinals, this.settings);
      case 'values':
        return batchesOf(
          source.columns.map(({ type }) => type),
          source.rows,
        );
      case 'range':
        return rangeBatches(source, this.#batchSize);
      case 'stage':
        return this.#stage(source.stage);
      case 'buildRows':
        return [(await this.#join(source.join)).buildRows()];
      case 'mapped':
        return mapBatches(source, this.stream(source.input));
      case 'recursion':
        return this.#recursion(source);
      case 'lastRound':
        return this.#lastRound(source.id);
    }
  }

  #stage(stage: Stage): Promise<Batch[]> {
    if (this.round?.recursion.outerStages.includes(stage)) return this.round.outer.#stage(stage);
    return once(this.#stages, stage, () => this.#runStage(stage));
  }

  async #runStage(stage: Stage): Promise<Batch[]> {
    // Continuing from the event queue keeps deeply nested stages off the call stack.
    await Promise.resolve();
    const sink = startSink(stage, this.settings);
    for await (const batch of this.stream(stage.input)) sink.add(batch);
    return sink.finish();
  }

  #buildSide(stage: Stage): Promise<Batch> {
    const types = stage.input.columns.map(({ type }) => type);
    return once(this.#buildSides, stage, async () =>
      concatenateBatches(types, await this.#runStage(stage)),
    );
  }

  #join(join: HashJoin): Promise<RunningJoin> {
    return once(
      this.#joins,
      join,
      async () => new RunningJoin(join, await this.#buildSide(join.build), this.settings),
    );
  }

  async *#recursion(recursion: RecursionSource): AsyncGenerator<Batch> {
    const { anchor, step, levelLimit, rowLimit } = recursion;
    let lastRows = await this.#runStage({ input: anchor, sink: { kind: 'collect' } });
    for (let level = 1, rowCount = 0; lastRows.length > 0; level++) {
      rowCount += countRows(lastRows);
      if (rowLimit >= 0 && rowCount > rowLimit) throw recursionTooLong('ROW', rowLimit);
      if (levelLimit >= 0 && level > levelLimit) throw recursionTooLong('LEVEL', levelLimit);
      yield* lastRows;
      const round = new Run(this.settings, { outer: this, recursion, index: level - 1, lastRows });
      lastRows = await round.#runStage({ input: step, sink: { kind: 'collect' } });
    }
  }

  #lastRound(id: number): readonly Batch[] {
    if (!this.round) return [];
    return this.round.recursion.id === id ? this.round.lastRows : this.round.outer.#lastRound(id);
  }
}

function once<Key, Result>(results: Map<Key, Result>, key: Key, make: () => Result): Result {
  const result = results.get(key) ?? make();
  results.set(key, result);
  return result;
}

/** Pushes batches through operators, depth first, pausing at each one that comes out. */
function* push(batches: Iterable<Batch>, operators: readonly RunningOperator[]): Generator<Batch> {
  const pending = [batches[Symbol.iterator]()];
  while (pending.length > 0) {
    const depth = pending.length - 1;
    const next = pending[depth].next();
    if (next.done) {
      pending.pop();
      if (depth > 0 && operators[depth - 1].exhausted) return;
    } else if (next.value.rowCount > 0) {
      if (depth === operators.length) yield next.value;
      else pending.push(operators[depth].process(next.value)[Symbol.iterator]());
    }
  }
}

function startSink({ sink, input: { columns } }: Stage, settings: Settings): RunningSink {
  switch (sink.kind) {
    case 'collect':
      return startCollect();
    case 'aggregate':
      return startAggregate(sink, columns, settings);
    case 'sort':
      return startSort(sink, columns, settings);
    case 'window':
      return startWindow(sink, columns);
  }
}

async function* scanTable(
  table: Table,
  ordinals: readonly number[],
  settings: Settings,
): AsyncGenerator<Batch> {
  if (table.storage.kind === 'memory') {
    for (const batch of table.storage.batches) yield selectColumns(batch, ordinals);
    return;
  }
  for (const morsel of await listMorsels(table))
    yield* readMorsel(table, morsel, ordinals, settings);
}

function recursionTooLong(what: 'ROW' | 'LEVEL', limit: number): SparkError {
  const [unit, key] =
    what === 'ROW' ? ['rows', 'cteRecursionRowLimit'] : ['levels', 'cteRecursionLevelLimit'];
  const message = `The recursion went past ${limit} ${unit}. Check that it ends, or raise spark.sql.${key}.`;
  return new SparkError(`RECURSION_${what}_LIMIT_EXCEEDED`, message);
}
