/** `txnAppId` and `txnVersion`, by which a job that runs twice writes its rows once. */
import { SparkError } from '../../errors/spark-error.js';
import type { AppTransaction } from './actions.js';
import type { OpenTable } from './open-table.js';

/** If these took the version, the write that it was meant for would be passed over. */
const WRITES_NO_ROWS = /^(OPTIMIZE|REORG|CONVERT|.* TABLE)$/;

export function applicationOf(table: OpenTable, operation: string): AppTransaction | undefined {
  return WRITES_NO_ROWS.test(operation) ? undefined : givenApplication(table);
}

export function isRepeatedWrite(table: OpenTable, operation: string): boolean {
  const application = applicationOf(table, operation);
  const last = application && table.state?.transactions.get(application.appId);
  return application !== undefined && last !== undefined && last.version >= application.version;
}

function givenApplication({
  context: { options, settings },
}: OpenTable): AppTransaction | undefined {
  const given = [options.text('txnAppId'), options.text('txnVersion')];
  const [appId, version] = given.some((it) => it !== undefined)
    ? given
    : ['txnAppId', 'txnVersion'].map((key) =>
        settings.values.get(`spark.databricks.delta.write.${key}`),
      );
  if (appId === undefined && version === undefined) return undefined;
  if (appId !== undefined && /^\d+$/.test(version ?? '') && Number.isSafeInteger(Number(version))) {
    return { appId, version: Number(version), lastUpdated: Date.now() };
  }
  const message = 'Give both txnAppId and txnVersion, which is a whole number from 0 to 2^53.';
  throw new SparkError('DELTA_INVALID_IDEMPOTENT_WRITES_OPTIONS', message);
}
