/** One use of a Python function: its input goes to a worker, and its results come back. */
import { delimiter } from 'node:path';
import { unlessCancelled } from '../../../errors/cancelled.js';
import { SparkError } from '../../../errors/spark-error.js';
import { typeToJson } from '../../../parser/type-json.js';
import { settingText } from '../../../session/configure.js';
import { setting, type Settings } from '../../../settings/settings.js';
import { newId } from '../../../syntax/ids.js';
import { type DataType, type StructType, structType } from '../../../types/data-type.js';
import type { Batch } from '../../../vector/batch.js';
import { pythonIsOff } from '../artifacts.js';
import { fromArrowStream, toArrowStream } from '../rows.js';
import type { ClientSession } from '../sessions.js';
import { typeInText } from '../translate/types.js';
import type { PythonEnvironment } from './pool.js';

const VARIABLE_PREFIX = 'spark.executorEnv.';

/** Those that the worker honours, by its names for them. */
const WORKER_SETTINGS = {
  castsSafely: 'spark.sql.execution.pandas.convertToArrowArraySafely',
  assignsByName: 'spark.sql.legacy.execution.pandas.groupedMap.assignColumnsByName',
  binaryAsBytes: 'spark.sql.execution.pyspark.binaryAsBytes',
  intToDecimal: 'spark.sql.execution.pythonUDF.pandas.intToDecimalCoercionEnabled',
};

/** As the client pickled it. */
export interface PythonCode {
  readonly evalType: number;
  readonly command: Uint8Array;
  readonly pythonVer: string;
}

export interface TaskShape {
  readonly input: StructType;
  readonly output: StructType;
  /** What the worker needs to know for this kind of function. */
  readonly details?: object;
}

export function allowsPython(settings: Settings): boolean {
  return setting(settings, 'kindling.allowedPaths') === '*';
}

export function checkPythonAllowed({ initialSettings }: ClientSession): void {
  if (!allowsPython(initialSettings)) throw pythonIsOff();
}

export function columnsOf(types: readonly DataType[]): StructType {
  return structType(types.map((type, at) => ({ name: `_${at}`, type, nullable: true })));
}

/** The runs of one task share the unpickled function, and so its state, where they share a worker. */
export class PythonTask {
  readonly #id = newId();
  readonly #settings: Settings;

  constructor(
    private readonly code: PythonCode,
    private readonly shape: TaskShape,
    private readonly session: ClientSession,
  ) {
    this.#settings = session.engine.settings;
  }

  /** The worker asks for each batch, so neither side runs ahead. `key` is that of a group. */
  async *run(
    batches: AsyncIterable<Batch> | Iterable<Batch>,
    signal?: AbortSignal,
    key?: Uint8Array,
  ): AsyncGenerator<Batch> {
    const { python } = this.session;
    const { input, output } = this.shape;
    const environment = environmentOf(this.session, this.#settings);
    const source = nonEmpty(batches);
    const worker = python.take(environment);
    let isIdle = false;
    try {
      worker.send('T', Buffer.from(String(this.#id)));
      while (!isIdle) {
        const { tag, payload } = await unlessCancelled(signal, () => worker.receive());
        isIdle = tag === 'D' || tag === 'X';
        if (tag === 'X') throw new SparkError('PYTHON_EXCEPTION', payload.toString());
        if (tag === 'B') yield* fromArrowStream(payload, output).batches;
        if (tag === 'K') worker.send('K', key);
        if (tag === 'Y') {
          const type = typeInText(payload.toString(), this.#settings);
          worker.send('Y', Buffer.from(JSON.stringify(typeToJson(type))));
        }
        if (tag === 'F') {
          worker.send('F', Buffer.from(JSON.stringify(this.#description())));
          worker.send('F', this.code.command);
          worker.send('F', toArrowStream(output, [], this.#settings.timeZone));
        }
        if (tag === 'N') {
          const { value } = await source.next();
          if (value) worker.send('B', toArrowStream(input, [value], this.#settings.timeZone));
          else worker.send('E');
        }
      }
    } finally {
      if (isIdle) python.giveBack(worker, environment);
      else python.discard(worker);
      await source.return(undefined);
    }
  }

  /** Frees the worker before the results are used, so that a chain of functions needs only one. */
  async collect(...given: Parameters<PythonTask['run']>): Promise<Batch[]> {
    const results: Batch[] = [];
    for await (const batch of this.run(...given)) results.push(batch);
    return results;
  }

  #description(): object {
    const { input, output, details } = this.shape;
    const flags = Object.entries(WORKER_SETTINGS).map(
      ([name, key]) => [name, settingText(this.#settings, key)?.toLowerCase() === 'true'] as const,
    );
    return {
      evalType: this.code.evalType,
      pythonVersion: this.code.pythonVer,
      timeZone: this.#settings.timeZone,
      input: typeToJson(input),
      output: typeToJson(output),
      ...Object.fromEntries(flags),
      ...details,
    };
  }
}

export async function* nonEmpty(
  batches: AsyncIterable<Batch> | Iterable<Batch>,
): AsyncGenerator<Batch, undefined> {
  for await (const batch of batches) if (batch.rowCount > 0) yield batch;
}

function environmentOf({ artifacts }: ClientSession, settings: Settings): PythonEnvironment {
  const variables: Record<string, string> = {};
  for (const [key, text] of settings.values) {
    if (key.startsWith(VARIABLE_PREFIX)) variables[key.slice(VARIABLE_PREFIX.length)] = text;
  }
  const path = [...artifacts.pythonPath, variables.PYTHONPATH, process.env.PYTHONPATH];
  const executable =
    settings.values.get('spark.sql.execution.pyspark.python') ??
    process.env.PYSPARK_PYTHON ??
    (process.platform === 'win32' ? 'python' : 'python3');
  return {
    executable,
    variables: { ...variables, PYTHONPATH: path.filter(Boolean).join(delimiter) },
  };
}
