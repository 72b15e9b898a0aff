/** The way into this folder, which is loaded when a remote session first has something to do. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import type { Cluster } from './remote.js';
import { SparkError } from '../../errors/spark-error.js';
import { warn } from '../../platform/index.js';
import type { ConfigRequest_OperationSchema } from '../protocol/generated/spark/connect/base_pb.js';
import { EarlierFrames } from './earlier-frames.js';
import { parseAddress } from './transport/address.js';
import { Channel } from './transport/channel.js';
import { ConnectEngine } from './engine.js';
import { RunningQueries } from './running-queries.js';

/** Programs give these to every builder. A cluster has its own. */
const IGNORED_KEYS = new Set(['spark.master', 'spark.app.name']);

export async function connect(
  url: string,
  settings: ReadonlyMap<string, string>,
): Promise<Cluster> {
  const channel = new Channel(parseAddress(url));
  const runningQueries = new RunningQueries();
  const link = { channel, runningQueries, earlierFrames: new EarlierFrames() };
  const config = (opType: MessageInitShape<typeof ConfigRequest_OperationSchema>['opType']) =>
    channel.call('config', { operation: { opType } });
  const cluster: Cluster = {
    engine: (settings, options) => new ConnectEngine(link, settings, options),
    track: (relation) => link.earlierFrames.track(relation),
    async configure(key, value) {
      await runningQueries.settled();
      await config(
        value === undefined
          ? { case: 'unset', value: { keys: [key] } }
          : { case: 'set', value: { pairs: [{ key, value }] } },
      );
    },
    async start(values) {
      await Promise.all([...values].map(([key, value]) => setIfModifiable(cluster, key, value)));
    },
    async read(keys) {
      const { pairs } = await config({ case: 'get', value: { keys: [...keys] } });
      return new Map(pairs.map(({ key, value }) => [key, value]));
    },
    async close() {
      await runningQueries.settled();
      await channel.close();
    },
  };
  try {
    await channel.open();
    await cluster.start(settings);
  } catch (error) {
    await channel.close();
    throw error;
  }
  return cluster;
}

async function setIfModifiable(cluster: Cluster, key: string, value: string): Promise<void> {
  if (IGNORED_KEYS.has(key)) return;
  try {
    await cluster.configure(key, value);
  } catch (error) {
    if (!(error instanceof SparkError && error.condition.startsWith('CANNOT_MODIFY'))) throw error;
    warn(`${key} was fixed when the cluster started, so the builder's value has no effect.`);
  }
}
