/** The calls that read and change a session's settings. */
import { SparkError } from '../../errors/spark-error.js';
import { RuntimeConfig } from '../../dataframe/runtime-config.js';
import { settingText } from '../../session/configure.js';
import { isRedacted, redactedValue } from '../../settings/redaction.js';
import type { ConfigRequest } from '../protocol/generated/spark/connect/base_pb.js';
import { invalidPlan, required } from './failures.js';
import type { ClientSession } from './sessions.js';

/** What clients ask of the server itself. */
const SERVER_FACTS = new Map([
  ['spark.connect.session.planCompression.threshold', '-1'],
  ['spark.connect.session.planCompression.defaultAlgorithm', 'NONE'],
  ['spark.sql.connect.serverStacktrace.enabled', 'false'],
]);

interface Pair {
  readonly key: string;
  readonly value?: string;
}

export function configure(
  { operation }: ConfigRequest,
  session: ClientSession,
): { pairs?: Pair[]; warnings?: string[] } {
  const { engine, initialSettings } = session;
  const { opType } = required(operation, 'an operation');
  const pairOf = (key: string): Pair => ({ key, value: valueOf(key, session) });
  switch (opType.case) {
    case 'set':
      return { warnings: opType.value.pairs.flatMap((pair) => set(pair, opType.value, session)) };
    case 'unset':
      for (const key of opType.value.keys) engine.configure(key, initialSettings.values.get(key));
      return {};
    case 'get':
      return { pairs: opType.value.keys.map(pairOf).map(present) };
    case 'getOption':
      return { pairs: opType.value.keys.map(pairOf) };
    case 'getWithDefault': {
      const isSet = (key: string) => engine.settings.values.has(key);
      const pairs = opType.value.pairs.map(({ key, value }) =>
        isSet(key) ? pairOf(key) : { key, value },
      );
      return { pairs };
    }
    case 'getAll': {
      const { prefix = '' } = opType.value;
      const keys = [...engine.settings.values.keys()].filter((key) => key.startsWith(prefix));
      return { pairs: keys.map((key) => ({ ...pairOf(key), key: key.slice(prefix.length) })) };
    }
    case 'isModifiable': {
      const config = new RuntimeConfig(engine);
      const pairs = opType.value.keys.map((key) => ({ key, value: `${config.isModifiable(key)}` }));
      return { pairs };
    }
    default:
      throw invalidPlan('The request has no operation on settings that is known here.');
  }
}

/** A secret that the server was started with is not a client's to read. */
function valueOf(key: string, { engine, initialSettings }: ClientSession): string | undefined {
  const text = settingText(engine.settings, key) ?? SERVER_FACTS.get(key);
  const isServers = text !== undefined && text === initialSettings.values.get(key);
  return isServers && isRedacted(key, text, initialSettings)
    ? redactedValue(key, text, initialSettings)
    : text;
}

function present(pair: Pair): Pair {
  if (pair.value !== undefined) return pair;
  throw new SparkError('SQL_CONF_NOT_FOUND', `${pair.key} is not set.`);
}

/** A session's builder sends its settings `silent`ly: one that is fixed is then only a warning. */
function set({ key, value }: Pair, { silent }: { silent?: boolean }, session: ClientSession) {
  try {
    session.engine.configure(key, required(value, `a value for ${key}`));
    return [];
  } catch (error) {
    const condition = error instanceof SparkError ? error.condition : '';
    if (!silent || !condition.startsWith('CANNOT_MODIFY')) throw error;
    // The memory of executors and the like change nothing here.
    if (condition === 'CANNOT_MODIFY_CONFIG') return [];
    // Each session has what Hive's catalog and Delta's extension give.
    if (value === 'hive' || value === 'io.delta.sql.DeltaSparkSessionExtension') return [];
    return [`${key} has no effect here. Give it to kindling serve with --conf.`];
  }
}
