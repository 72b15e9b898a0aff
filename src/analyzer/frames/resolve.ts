import type { FrameRelation } from '../../syntax/frame.js';
import type { Context } from '../context.js';
import { resolveMapBatches } from '../relations/map-batches.js';
import type { Resolved } from '../resolved.js';
import { resolveNumericAggregates, resolveSummary } from './aggregates.js';
import { resolveToSchema, resolveUnionByName } from './by-name.js';
import { resolveDrop, resolveRename, resolveToNames, resolveWithColumns } from './columns.js';
import { resolveDropNulls, resolveFillNulls, resolveReplace } from './missing-values.js';
import { resolveDeduplicate, resolveResample, resolveSplit } from './rows.js';

/** Resolves a node that only the DataFrame API builds, given its first input. */
export function resolveFrameStep(
  relation: FrameRelation,
  input: Resolved,
  context: Context,
): Resolved {
  switch (relation.kind) {
    case 'withColumns':
      return resolveWithColumns(relation, input, context);
    case 'drop':
      return resolveDrop(relation, input, context);
    case 'rename':
      return resolveRename(relation, input, context);
    case 'toNames':
      return resolveToNames(relation, input, context);
    case 'toSchema':
      return resolveToSchema(relation, input, context);
    case 'deduplicate':
      return resolveDeduplicate(relation, input, context);
    case 'unionByName':
      return resolveUnionByName(relation, input, context);
    case 'dropNulls':
      return resolveDropNulls(relation, input, context);
    case 'fillNulls':
      return resolveFillNulls(relation, input, context);
    case 'replace':
      return resolveReplace(relation, input, context);
    case 'summary':
      return resolveSummary(relation, input, context);
    case 'numericAggregates':
      return resolveNumericAggregates(relation, input, context);
    case 'resample':
      return resolveResample(relation, input, context);
    case 'mapBatches':
      return resolveMapBatches(relation, input, context);
    case 'split':
      return resolveSplit(relation, input, context);
  }
}
