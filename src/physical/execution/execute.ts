import { setting } from '../../settings/settings.js';
import type { Batch } from '../../vector/batch.js';
import { applySelection } from '../../vector/reshape.js';
import { Memory } from './memory/memory.js';
import type { PhysicalPlan } from '../plan.js';
import { Control } from './control.js';
import type { RunOptions } from './options.js';
import type { Profile } from './profile.js';
import { Run } from './scheduler.js';
import { writeRows } from './sinks/write.js';

export interface ExecuteOptions extends RunOptions {
  /** Says that all the rows will be read, so that threads may compute some ahead. */
  readonly eager?: boolean;
  readonly profile?: Profile;
}

/** The plan's rows, or none where they go to a table. */
export async function* execute(
  plan: PhysicalPlan,
  options: ExecuteOptions = {},
): AsyncGenerator<Batch> {
  if (plan.sink)
    await writeRows(plan.sink, rowsOfPlan(plan, { ...options, eager: true }), options.signal);
  else yield* rowsOfPlan(plan, options);
}

/** However it ends, it leaves no thread busy and no file behind. */
async function* rowsOfPlan(
  plan: PhysicalPlan,
  { signal, onProgress, eager, profile }: ExecuteOptions,
): AsyncGenerator<Batch> {
  const { settings, expectedRowsRead } = plan;
  const memory = new Memory(
    setting(settings, 'kindling.memoryLimit'),
    setting(settings, 'spark.local.dir') || true,
  );
  const report = (rowsRead: number) =>
    onProgress?.({ rowsRead, fraction: Math.min(0.99, rowsRead / (expectedRowsRead || 1)) });
  const control = new Control({ signal, report });
  const run = new Run({ settings, memory, control, profile, readsAll: eager });
  const batches = run.stream(plan);
  try {
    for (;;) {
      const next = await control.wait(() => batches.next());
      if (next.done) break;
      yield applySelection(next.value);
    }
    onProgress?.({ rowsRead: control.rowsRead, fraction: 1 });
  } finally {
    const close = () => memory.close();
    const closed = batches.return(undefined).then(close, close);
    // A cancelled run may still be waiting for a file or a server. The caller does not wait with it.
    if (!signal?.aborted) await closed;
  }
}
