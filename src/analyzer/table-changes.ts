/**
 * `table_changes('orders', 3, 5)`: the change feed of a Delta table, between versions or times. Also
 * its history, for Databricks' `FROM (DESCRIBE HISTORY orders)`.
 */
import type { Environment } from '../catalog/environment.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { constantOf } from '../functions/evaluate.js';
import { withLibraries } from '../functions/library.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { CallTerm, QualifiedName, Term } from '../syntax/expression.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import { isIntegral } from '../types/data-type.js';
import { quoted } from './namespace.js';
import { resolveAlone } from './root-context.js';
import { timestampText } from './time-travel.js';

export function openHistory(name: QualifiedName, environment: Environment): Promise<Snapshot> {
  return openDelta(name, { 'kindling.history': 'true' }, environment);
}

export function isTableChanges(call: CallTerm, environment: Environment): boolean {
  return (
    /^table_changes(_by_path)?$/i.test(call.name.join('.')) &&
    !environment.findSqlFunction(call.name)
  );
}

export async function openTableChanges(
  call: CallTerm,
  environment: Environment,
): Promise<Snapshot> {
  if (call.arguments.length < 2 || call.arguments.length > 3 || call.namedArguments?.length) {
    const message = `${call.name[0]} takes a table, a first version or time, and perhaps a last.`;
    throw new SparkError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', message);
  }
  const [first, ...bounds] = call.arguments;
  const constant = (term: Term) => {
    const expression = resolveAlone(term, environment, () => {
      throw notImplemented('a subquery in table_changes');
    });
    return { type: expression.type, value: constantOf(expression) };
  };
  const { subject, options } = await withLibraries(() => {
    const pairs = bounds.map((term, at): [string, string] => {
      const [side, { type, value }] = [at === 0 ? 'starting' : 'ending', constant(term)];
      return isIntegral(type)
        ? [`${side}version`, String(value)]
        : [`${side}timestamp`, timestampText(term, environment)];
    });
    return {
      subject: constant(first).value,
      options: { readchangefeed: 'true', ...Object.fromEntries(pairs) },
    };
  });
  if (typeof subject !== 'string') {
    throw new SparkError('UNEXPECTED_INPUT_TYPE', `${call.name[0]} takes the table as a string.`);
  }
  const name = /path$/i.test(call.name[0])
    ? ['delta', subject]
    : parseQualifiedName(subject, environment.settings);
  return openDelta(name, options, environment);
}

function openDelta(
  name: QualifiedName,
  options: Options,
  environment: Environment,
): Promise<Snapshot> {
  const entry = environment.findRelation(name);
  if (entry?.kind === 'table' && entry.format?.toLowerCase() === 'delta')
    return environment.snapshotOf(entry, options);
  if (entry)
    throw new SparkError(
      'DELTA_ONLY_OPERATION',
      `${quoted(name)} is no Delta table, and has no history or change feed.`,
    );
  if (name.length === 2 && name[0].toLowerCase() === 'delta') {
    return environment.open({ kind: 'read', format: 'delta', paths: [name[1]], options });
  }
  throw new SparkError('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoted(name)}.`);
}
