import { withFunction } from '../catalog/catalog.js';
import type { UserFunction } from '../catalog/environment.js';
import type { Session } from '../engine/session.js';
import { SparkError } from '../errors/spark-error.js';
import type { DataType as EngineType } from '../types/data-type.js';
import type { Column, ColumnOrName } from './column.js';
import { callColumn } from './functions/call.js';
import { engineTypeOf } from './types/convert.js';
import type { DataType } from './types/data-types.js';
import { importerFor } from './values/from-javascript.js';
import { Misfit } from './values/misfit.js';
import { exporterFor } from './values/to-javascript.js';

/** Makes JavaScript functions callable from SQL. */
export class UDFRegistration {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /**
   * `body` must be synchronous. It gets the values that `collect` gives, NULLs included.
   * @returns A function that calls it on columns.
   * @example spark.udf.register('shout', (text: string | null) => text?.toUpperCase(), 'string')
   */
  register<Values extends unknown[]>(
    name: string,
    body: (...values: Values) => unknown,
    returnType: DataType | string = 'string',
  ): (...columns: ColumnOrName[]) => Column {
    if (typeof name !== 'string' || typeof body !== 'function') {
      const message = 'udf.register takes a name, a function and the type of its result.';
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    const type = engineTypeOf(returnType, this.#session.settings);
    const registered = userFunction(name, body as (...values: unknown[]) => unknown, type);
    this.#session.command(({ state }) => {
      state.catalog = withFunction(state.catalog, registered);
    });
    return (...columns) => callColumn(name, columns);
  }
}

function userFunction(
  name: string,
  body: (...values: unknown[]) => unknown,
  returnType: EngineType,
): UserFunction {
  return {
    name,
    returnType,
    bind(argumentTypes, settings) {
      const exporters = argumentTypes.map((type) => exporterFor(type, settings));
      const importResult = importerFor(returnType, true, settings);
      return (...values) => {
        try {
          const result = body(...exporters.map((convert, index) => convert(values[index])));
          if (!(result instanceof Promise)) return importResult(result);
          // Left alone, a rejection would end the process.
          result.catch(() => undefined);
          throw new Error('it gave a promise, and a function must be synchronous.');
        } catch (error) {
          throw failureOf(name, Misfit.report('Its result', error));
        }
      };
    },
  };
}

function failureOf(name: string, cause: unknown): SparkError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new SparkError('FAILED_EXECUTE_UDF', `The function \`${name}\` failed: ${reason}`, {
    cause,
  });
}
