/** The protocol's relations as DataFrames. */
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { notImplemented } from '../../../errors/spark-error.js';
import { frameOf } from '../../../session/session.js';
import type { RelationMessage } from '../../protocol/messages.js';
import { deltaRelation } from '../delta/relations.js';
import { required } from '../failures.js';
import { coGroupMap } from '../udf/relations.js';
import { catalogResult } from './catalog.js';
import { asOfJoin, join, lateralJoin, setOperation } from './joins.js';
import * as sources from './sources.js';
import { stepIn } from './steps.js';
import { tableFunction } from './table-functions.js';
import type { Translation } from './translation.js';

export async function frameIn(
  { relType, common }: RelationMessage,
  translation: Translation,
): Promise<DataFrame> {
  const { case: kind, value } = relType;
  switch (kind) {
    case 'read':
      return sources.read(value, translation);
    case 'sql':
      return sources.sql(value, translation);
    case 'localRelation':
      return sources.localRows(value.data ? [value.data] : [], value.schema, translation);
    case 'cachedLocalRelation':
      return sources.cachedRows(value.hash, translation);
    case 'chunkedCachedLocalRelation':
      return sources.chunkedRows(value, translation);
    case 'cachedRemoteRelation': {
      const frame = translation.session.checkpoints.get(value.relationId);
      return required(frame, `the checkpoint ${value.relationId}`);
    }
    case 'range':
      return sources.range(value, translation);
    case 'unresolvedTableValuedFunction':
    case 'commonInlineUserDefinedTableFunction':
      return tableFunction(value, translation);
    case 'withRelations': {
      const root = required(value.root, 'a relation');
      for (const reference of value.references) await translation.addReference(reference);
      if (root.relType.case === 'sql') {
        return sources.sql(root.relType.value, translation, value.references);
      }
      // Both have an id, by which columns may name them.
      return translation.define(await frameOf((await translation.frame(root)).definition));
    }
    case 'join':
      return join(value, translation);
    case 'lateralJoin':
      return lateralJoin(value, translation);
    case 'asOfJoin':
      return asOfJoin(value, translation);
    case 'setOp':
      return setOperation(value, translation);
    case 'coGroupMap':
      return coGroupMap(value, translation);
    case 'catalog':
      return catalogResult(value, translation);
    case 'extension':
      return deltaRelation(value, translation);
    case 'collectMetrics': {
      const input = await translation.frame(value.input);
      const metrics = input.agg(translation.columns(value.metrics));
      await metrics.analyze(translation.options);
      translation.observations.push({ name: value.name, planId: common?.planId ?? 0n, metrics });
      return input.derive((tree) => tree);
    }
    case 'project':
      if (value.input) break;
      return translation.define({ kind: 'oneRow' }).select(translation.columns(value.expressions));
    case 'applyInPandasWithState':
    case 'commonInlineUserDefinedDataSource':
    case 'mlRelation':
    case 'unknown':
    case undefined:
      throw notImplemented(`the relation ${kind ?? 'of a newer client'}`);
  }
  return stepIn(relType, await translation.frame(value.input), translation);
}
