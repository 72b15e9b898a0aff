/** `sales VERSION AS OF 3` and `sales TIMESTAMP AS OF '2024-06-01'`, on a Delta table. */
import type { Environment } from '../catalog/environment.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { bindCast } from '../functions/cast/bind.js';
import { canCast } from '../functions/cast/legality.js';
import { evaluateConstant } from '../functions/evaluate.js';
import { withLibraries } from '../functions/library.js';
import { isConstant } from '../logical/expression-tree.js';
import type { Term } from '../syntax/expression.js';
import type { AsOf, NamedRelation } from '../syntax/relation.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import { TIMESTAMP } from '../types/data-type.js';
import { formatLocalTimestamp } from '../types/datetime-text.js';
import type { Exact } from '../types/exact.js';
import type { Value } from '../types/value.js';
import { quoted } from './namespace.js';
import { keepsNoVersions } from './relations/table.js';
import { resolveAlone } from './root-context.js';

export async function openAsOf(
  { name, span, options: given }: NamedRelation,
  asOf: AsOf,
  environment: Environment,
): Promise<Snapshot> {
  const entry = environment.findRelation(name);
  const isPath = !entry && name.length === 2 && name[0].toLowerCase() === 'delta';
  if (!entry && !isPath) {
    throw new SparkError('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoted(name)}.`);
  }
  const table =
    entry?.kind === 'table' && entry.format?.toLowerCase() === 'delta' ? entry : undefined;
  if (!table && !isPath) throw keepsNoVersions(name);
  const options = { ...given, ...(await asOfOptions(asOf, environment)) };
  if (table) return environment.snapshotOf(table, options);
  return environment.open({ kind: 'read', format: 'delta', paths: [name[1]], options, span });
}

/** The options by which a reader asks for the same version. */
export async function asOfOptions(asOf: AsOf, environment: Environment): Promise<Options> {
  if ('version' in asOf) return { versionasof: asOf.version };
  return { timestampasof: await withLibraries(() => timestampText(asOf.timestamp, environment)) };
}

export function timestampText(term: Term, environment: Environment): string {
  const invalid = (reason: string, rule: string): SparkError =>
    new SparkError(`INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.${reason}`, `TIMESTAMP AS OF ${rule}.`);
  const refuseQuery = (): never => {
    throw notImplemented('a subquery in TIMESTAMP AS OF');
  };
  const time = resolveAlone(term, environment, refuseQuery);
  if (!isConstant(time)) throw invalid('UNEVALUABLE', 'needs a constant');
  const value = canCast(time.type, TIMESTAMP, 'ansi') ? evaluateConstant(time) : null;
  const cast = () => bindCast(time.type, TIMESTAMP, 'legacy', environment.settings).body;
  const micros = value === null ? null : (cast() as (value: Value) => Exact | null)(value);
  if (micros === null) throw invalid('INPUT', 'needs a timestamp');
  return `${formatLocalTimestamp(micros)}Z`;
}
