/** Commits, and reports what the server did even when its answer is lost. */
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { Connection } from './connection.js';

const MOST_INQUIRIES = 30;
const PAUSE_MILLISECONDS = 200;

export async function commitOn(connection: Connection, context: ReadContext): Promise<void> {
  const { rows } = await connection.run(
    'SELECT txid_current_if_assigned(), pg_backend_pid(), pg_postmaster_start_time()',
  );
  const [[id, process, serverStart]] = rows;
  try {
    await connection.run('COMMIT');
  } catch (cause) {
    const outcome = await Connection.during(context, (other) =>
      outcomeOf({ id, process, serverStart }, other),
    ).catch(() => undefined);
    if (outcome === 'committed') return;
    if (outcome === 'aborted') throw cause;
    const message =
      `The connection to ${connection.url} broke during COMMIT, and the server cannot say how it ` +
      `ended. All of the rows may have been written, or none. Check before you write them again.`;
    throw new SparkError('FAILED_JDBC.UNCLASSIFIED', message, { cause });
  }
}

async function outcomeOf(
  { id, process, serverStart }: Record<'id' | 'process' | 'serverStart', string | null>,
  connection: Connection,
): Promise<string | null> {
  for (let inquiry = 0; inquiry < MOST_INQUIRIES; inquiry++) {
    // After a crash or a failover, the same id can belong to another transaction.
    const status = await connection.ask(
      'SELECT txid_status($1) WHERE pg_postmaster_start_time() = $2',
      [id, serverStart],
    );
    if (status !== 'in progress') return status;
    // A server that never got the COMMIT, and has not seen the connection break, waits for ever.
    await connection.run(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
       WHERE pid = $1 AND backend_xid::text::bigint = $2::bigint % 4294967296`,
      [process, id],
    );
    await new Promise((resume) => setTimeout(resume, PAUSE_MILLISECONDS));
  }
  return null;
}
