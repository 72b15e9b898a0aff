import { describeExpression } from '../logical/explain.js';
import type { Column, Expression } from '../logical/expression.js';
import { conjunctsOf } from '../logical/expression-tree.js';
import { describeWrite } from '../logical/write.js';
import type { HashJoin, Operator, OrderKey, PhysicalPlan, Source, Stage, Stream } from './plan.js';
import type { Profile } from './execution/profile.js';

/** Lists the stages, each after those that it reads, with one line for each step of a pipeline. */
export function describePhysicalPlan(plan: PhysicalPlan, profile?: Profile): string {
  const measured = (part: Source | Operator | Stage): string => {
    if (!profile) return '';
    const { rows, milliseconds } = profile.measures.get(part) ?? { rows: 0, milliseconds: 0 };
    return ` (${rows} rows, ${milliseconds.toFixed(1)} ms)`;
  };
  const numbers = new Map<Stage, number>();
  const sections: string[] = [];

  function stageName(stage: Stage): string {
    if (!numbers.has(stage)) {
      const lines = streamLines(stage.input);
      numbers.set(stage, numbers.size + 1);
      sections.push(
        [`Stage ${numbers.size}: ${sinkText(stage)}${measured(stage)}`, ...lines].join('\n'),
      );
    }
    return `stage ${numbers.get(stage)}`;
  }

  function streamLines({ pipelines }: Stream): string[] {
    return pipelines.flatMap(({ source, operators }) => {
      const steps = operators.map(
        (operator) => `  -> ${operatorText(operator, stageName)}${measured(operator)}`,
      );
      const [first, ...rest] = sourceLines(source).map((line) => `  ${line}`);
      return [first + measured(source), ...rest, ...steps];
    });
  }

  function sourceLines(source: Source): string[] {
    switch (source.kind) {
      case 'scan': {
        const names = source.ordinals.map((ordinal) => source.table.schema.fields[ordinal].name);
        return [`Scan ${source.table.name} [${names.join(', ')}]`];
      }
      case 'values':
        return [`Values ${list(source.columns)}, ${source.rows.length} rows`];
      case 'range':
        return [`Range ${source.start} to ${source.end} by ${source.step}`];
      case 'stage':
        return [`Read ${stageName(source.stage)}`];
      case 'buildRows':
        return [`Read the ${source.join.buildRows} rows of ${stageName(source.join.build)}`];
      case 'mapped':
        return [`Apply ${source.name} to`, ...streamLines(source.input)];
      case 'recursion':
        return [
          'Recursion from',
          ...streamLines(source.anchor),
          'repeating',
          ...streamLines(source.step),
        ];
      case 'lastRound':
        return ['Read the last round'];
    }
  }

  const target = plan.sink ? describeWrite(plan.sink) : 'Result';
  const result = [`${target}: ${list(plan.columns)}`, ...streamLines(plan)].join('\n');
  return [...sections, result].join('\n');
}

function list(expressions: readonly Expression[]): string {
  return `[${expressions.map((expression) => describeExpression(expression)).join(', ')}]`;
}

function operatorText(operator: Operator, stageName: (stage: Stage) => string): string {
  switch (operator.kind) {
    case 'filter':
      return `Filter ${describeExpression(operator.condition)}`;
    case 'project':
      return `${operator.projections.length === 1 ? 'Project' : 'Expand'} ${operator.projections.map(list).join(', ')}`;
    case 'generate':
      return `Generate ${describeExpression(operator.generator)}`;
    case 'probe':
      return `Probe ${stageName(operator.join.build)}${joinText(operator.join)}`;
    case 'keyFilter': {
      const key = describeExpression(operator.build.input.columns[operator.buildKey]);
      return `KeyFilter by ${key} of ${stageName(operator.build)}`;
    }
    case 'boundFilter':
      return `BoundFilter ${describeExpression(operator.input[operator.key.position])} by ${stageName(operator.build)}`;
    case 'groupLimit':
      return `GroupLimit ${operator.count}`;
    case 'limit':
      return `Limit ${operator.count}${operator.offset > 0 ? ` offset ${operator.offset}` : ''}`;
  }
}

function joinText({
  keys,
  markKeys,
  residual,
  probeColumns,
  build,
  pairs,
  probeRows,
}: HashJoin): string {
  const tests = [
    ...[...keys, ...markKeys].map((key) => {
      const sides = [probeColumns[key.probe], build.input.columns[key.build]];
      return sides.map((side) => describeExpression(side)).join(key.nullSafe ? ' <=> ' : ' = ');
    }),
    ...conjunctsOf(residual).map((test) => describeExpression(test)),
  ];
  const gives = [
    ...(pairs ? ['pairs'] : []),
    ...(probeRows === 'none' ? [] : [`${probeRows} rows`]),
  ];
  return `${tests.length > 0 ? ` on ${tests.join(' AND ')}` : ''}${gives.length > 0 ? `, giving ${gives.join(' and ')}` : ''}`;
}

function sinkText({ sink, input: { columns } }: Stage): string {
  const at = (positions: readonly number[]) => list(positions.map((position) => columns[position]));
  switch (sink.kind) {
    case 'collect':
      return `Collect ${list(columns)}`;
    case 'aggregate':
      return `HashAggregate ${list(sink.aggregates)} by ${at(sink.keys)}`;
    case 'sort':
      return `${sink.limit === Infinity ? 'Sort' : `Top ${sink.limit}`} by ${orderText(sink.keys, columns)}`;
    case 'window': {
      const calls = list(sink.functions.map(({ call }) => call));
      return `Window ${calls} partitioned by ${at(sink.partitionBy)} ordered by ${orderText(sink.orderBy, columns)}`;
    }
  }
}

function orderText(keys: readonly OrderKey[], columns: readonly Column[]): string {
  const texts = keys.map(
    ({ position, ascending }) =>
      `${describeExpression(columns[position])} ${ascending ? 'ASC' : 'DESC'}`,
  );
  return `[${texts.join(', ')}]`;
}
