/** Gives the parts of a plan their state for one run. */
import { TRUE } from '../../logical/build.js';
import type { Batch } from '../../vector/batch.js';
import type { Operator, Stage } from '../plan.js';
import { RunningJoin } from './join/hash-join.js';
import { SpilledJoin } from './join/spilled-join.js';
import { RunningFilter } from './kernels/selection.js';
import { SpilledRows } from './memory/spilled-rows.js';
import { boundCondition } from './operators/bound-filter.js';
import { startGenerate } from './operators/generate.js';
import { startGroupLimit } from './operators/group-limit.js';
import { RunningKeyFilter } from './operators/key-filter.js';
import { startLimit } from './operators/limit.js';
import { Projector } from './operators/project.js';
import type { Resources, RunningOperator, RunningSink } from './running.js';
import { HashAggregator } from './sinks/aggregate.js';
import { CollectSink } from './sinks/collect.js';
import { Sorter } from './sinks/sort.js';
import { WindowCalculator } from './sinks/window.js';

/** All the rows of a join's build stage. */
export type BuildSide = Batch | SpilledRows;

/** The stage that must have run before the operator starts. */
export function buildStageOf(operator: Operator): Stage | undefined {
  if (operator.kind === 'probe') return operator.join.build;
  return operator.kind === 'keyFilter' || operator.kind === 'boundFilter'
    ? operator.build
    : undefined;
}

export function startOperator(
  operator: Operator,
  buildSide: BuildSide | undefined,
  resources: Resources,
): RunningOperator {
  const { settings } = resources;
  const build = buildSide as BuildSide;
  switch (operator.kind) {
    case 'filter':
      return new RunningFilter(operator.condition, operator.input, settings);
    case 'project':
      return new Projector(operator, settings);
    case 'generate':
      return startGenerate(operator, settings);
    case 'probe':
      return build instanceof SpilledRows
        ? new SpilledJoin(operator.join, build, resources)
        : new RunningJoin(operator.join, build, settings);
    case 'keyFilter':
      return build instanceof SpilledRows
        ? { process: (batch) => [batch] }
        : new RunningKeyFilter(operator.key, build.columns[operator.buildKey]);
    case 'boundFilter': {
      const condition = build instanceof SpilledRows ? undefined : boundCondition(operator, build);
      return new RunningFilter(condition ?? TRUE, operator.input, settings);
    }
    case 'groupLimit':
      return startGroupLimit(operator);
    case 'limit':
      return startLimit(operator);
  }
}

/** `depth` is how often its rows have been divided into partitions. */
export function startSink(
  { sink, input: { columns } }: Stage,
  resources: Resources,
  depth = 0,
): RunningSink {
  switch (sink.kind) {
    case 'collect':
      return new CollectSink(columns, resources.memory);
    case 'aggregate':
      return new HashAggregator(sink, columns, resources, depth);
    case 'sort':
      return new Sorter(sink, columns, resources);
    case 'window':
      return new WindowCalculator(sink, columns, resources, depth);
  }
}
