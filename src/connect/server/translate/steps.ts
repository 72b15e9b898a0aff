/** The relations that have one input. */
import { Column } from '../../../dataframe/column.js';
import { DataFrame } from '../../../dataframe/data-frame.js';
import { callColumn } from '../../../dataframe/functions/call.js';
import { DataFrameReader } from '../../../dataframe/reader.js';
import { byId } from '../../../dataframe/relations/partitions.js';
import { seedTerm } from '../../../dataframe/relations/sample.js';
import { lastRows } from '../../../dataframe/results/query-result.js';
import { publicSchemaOf } from '../../../dataframe/types/data-types.js';
import { snapshotOfBatches } from '../../../tables/memory/rows.js';
import { type Batch, countRows } from '../../../vector/batch.js';
import {
  type Aggregate,
  Aggregate_GroupType as GroupType,
  type Parse,
  Parse_ParseFormat as ParseFormat,
  type Sample,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import type { RelationMessage } from '../../protocol/messages.js';
import { invalidPlan, required } from '../failures.js';
import { groupMap, mapPartitions } from '../udf/relations.js';
import { aliasIn, columnIn, sortKeyIn } from './expressions.js';
import { htmlTable } from './html.js';
import { literalIn } from './literals.js';
import { statisticIn } from './statistics.js';
import type { Translation } from './translation.js';
import { schemaIn } from './types.js';

export async function stepIn(
  step: RelationMessage['relType'],
  input: DataFrame,
  translation: Translation,
): Promise<DataFrame> {
  const { settings, options } = translation;
  const { case: kind, value } = step;
  switch (kind) {
    case 'project':
      return input.select(translation.columns(value.expressions));
    case 'filter':
      return input.filter(columnIn(value.condition, translation));
    case 'sort': {
      const keys = value.order.map((key) => sortKeyIn(key, translation));
      return input.derive((tree) => ({ kind: 'sort', input: tree, keys, ordinals: true }));
    }
    case 'limit':
      return input.limit(value.limit);
    case 'offset':
      return input.offset(value.offset);
    case 'tail':
      return tail(input, value.limit, translation);
    case 'aggregate':
      return aggregate(value, input, translation);
    case 'sample':
      return sample(value, input);
    case 'deduplicate':
      return value.allColumnsAsKeys ? input.distinct() : input.dropDuplicates(value.columnNames);
    case 'subqueryAlias':
      return input.alias(value.alias);
    case 'repartition':
      return value.shuffle
        ? input.repartition(value.numPartitions)
        : input.coalesce(value.numPartitions);
    case 'repartitionByExpression': {
      const keys = translation.columns(value.partitionExprs);
      const {
        numPartitions: count = 1,
        partitionExprs: [first],
      } = value;
      if (first?.exprType.case === 'directShufflePartitionId')
        return input.derive(byId(count, keys));
      const isByRange = first?.exprType.case === 'sortOrder';
      return isByRange ? input.repartitionByRange(count, keys) : input.repartition(count, keys);
    }
    // A hint changes nothing but speed, and a watermark nothing but a stream.
    case 'hint':
    case 'withWatermark':
      return input.derive((tree) => tree);
    case 'toDf':
      return input.toDF(value.columnNames);
    case 'toSchema': {
      const schema = schemaIn(value.schema, settings);
      return input.derive((tree) => ({ kind: 'toSchema', input: tree, schema }));
    }
    case 'withColumnsRenamed': {
      const listed = value.renames.map(({ colName, newColName }) => [colName, newColName] as const);
      const renames = [...Object.entries(value.renameColumnsMap), ...listed];
      return input.derive((tree) => ({ kind: 'rename', input: tree, renames }));
    }
    case 'withColumns': {
      const aliases = value.aliases.map((alias) => aliasIn(alias, translation));
      const named = aliases.map((alias) => [alias.names[0], new Column(() => alias)] as const);
      return input.withColumns(new Map(named));
    }
    case 'drop':
      return input.drop(value.columnNames, translation.columns(value.columns));
    case 'unpivot':
      return input.unpivot(
        translation.columns(value.ids),
        value.values ? translation.columns(value.values.values) : null,
        value.variableColumnName,
        value.valueColumnName,
      );
    case 'transpose':
      return input.transpose(translation.columns(value.indexColumns).at(0));
    case 'showString': {
      const { numRows, truncate, vertical } = value;
      const text = await input.showString(numRows, { ...options, truncate, vertical });
      return translation.rows(['show_string'], [[text]]);
    }
    case 'htmlString':
      return translation.rows(['html_string'], [[await htmlTable(input, value, options)]]);
    case 'parse':
      return parse(value, input, translation);
    case 'mapPartitions':
      return mapPartitions(value, input, translation);
    case 'groupMap':
      return groupMap(value, input, translation);
    default:
      return statisticIn(step, input, translation);
  }
}

function aggregate(message: Aggregate, input: DataFrame, translation: Translation): DataFrame {
  const keys = translation.columns(message.groupingExpressions);
  const aggregates = translation.columns(message.aggregateExpressions);
  switch (message.groupType) {
    case GroupType.GROUPBY:
      return input.groupBy(keys).agg(aggregates);
    case GroupType.ROLLUP:
      return input.rollup(keys).agg(aggregates);
    case GroupType.CUBE:
      return input.cube(keys).agg(aggregates);
    case GroupType.GROUPING_SETS: {
      const sets = message.groupingSets.map(({ groupingSet }) => translation.columns(groupingSet));
      return input.groupingSets(sets, keys).agg(aggregates);
    }
    case GroupType.PIVOT: {
      const { col, values } = required(message.pivot, 'a pivot');
      const given = values.map((value) => new Column((settings) => literalIn(value, settings)));
      const column = columnIn(col, translation);
      return input
        .groupBy(keys)
        .pivot(column, given.length > 0 ? given : undefined)
        .agg(aggregates);
    }
    default:
      throw invalidPlan('A grouping lacks its kind.');
  }
}

function sample(message: Sample, input: DataFrame): DataFrame {
  const { lowerBound: lower, upperBound: upper, withReplacement, seed } = message;
  if (message.deterministicOrder) {
    return input.derive((tree) => ({
      kind: 'split',
      input: tree,
      lower,
      upper,
      seed: seedTerm(seed),
    }));
  }
  if (withReplacement || lower === 0) return input.sample(upper - lower, { withReplacement, seed });
  const start = seedTerm(seed);
  const draw = callColumn('rand', [new Column(() => start)]);
  return input.filter(callColumn('width_bucket', [draw, lower, upper, 1]).eq(1));
}

async function tail(input: DataFrame, count: number, translation: Translation) {
  const result = await input.act(translation.options, (query, engine) => engine.start(query));
  const batches: Batch[] = [];
  for await (const batch of lastRows(result, count).batches) batches.push(batch);
  const table = snapshotOfBatches('tail', result.schema, batches);
  const extra = Math.max(countRows(batches) - count, 0);
  return translation.define({ kind: 'local', table }).offset(extra).limit(count);
}

/** Reads a column of text as the lines of a file. */
async function parse(message: Parse, input: DataFrame, translation: Translation) {
  const { format, schema, options } = message;
  const reader = new DataFrameReader(translation.session.engine).options(options);
  if (schema) reader.schema(publicSchemaOf(schemaIn(schema, translation.settings)));
  const lines = (await input.collectArrays(translation.options)).flatMap(([line]) => line ?? []);
  const text = new Blob([lines.join('\n')]);
  return new DataFrame(format === ParseFormat.CSV ? reader.csv(text) : reader.json(text));
}
