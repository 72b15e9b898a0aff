/** Users' functions over JavaScript values, as the engine's functions over its own. */
import { notImplemented } from '../../errors/spark-error.js';
import { LibraryNeeded } from '../../functions/library.js';
import type { UserAggregate, UserScalar, UserTable } from '../../syntax/user-function.js';
import type { Settings } from '../../settings/settings.js';
import {
  arrayType,
  type DataType,
  type StructType,
  withNullableParts,
  withoutLengths,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import { arrowLibrary } from '../arrow/library.js';
import { importerFor } from '../values/from-javascript.js';
import { exporterFor } from '../values/to-javascript.js';
import { resultsOf } from './async-calls.js';
import { guarded, settled, userCodeFailure } from './failure.js';
import type { Aggregator } from './functions.js';

type Body = (...values: unknown[]) => unknown;

export function rowFunction(name: string, body: Body, type: DataType): UserScalar {
  return {
    kind: 'scalar',
    ...commonParts(name, type),
    bind(types, settings) {
      const exportAll = argumentExporter(types, settings);
      const importResult = importerFor(type, true, settings);
      return {
        body: guarded(this.name, (...values) => importResult(settled(body(...exportAll(values))))),
      };
    },
  };
}

export function asyncFunction(
  name: string,
  body: Body,
  type: DataType,
  concurrency: number,
): UserScalar {
  return {
    kind: 'scalar',
    ...commonParts(name, type),
    bind(types, settings) {
      const exportAll = argumentExporter(types, settings);
      const importResult = importerFor(type, true, settings);
      const call = async (values: readonly Value[], signal: AbortSignal) => {
        try {
          return importResult(await body(...exportAll(values), { signal }));
        } catch (error) {
          throw userCodeFailure(this.name, error);
        }
      };
      const calls = { type: this.returnType, concurrency, call };
      return {
        takesGuard: true,
        onStream: (batches, signal) => resultsOf(calls, batches, signal),
        body: () => {
          throw notImplemented(`the async function \`${this.name}\` in this place`);
        },
      };
    },
  };
}

export function vectorFunction(name: string, body: Body, type: DataType): UserScalar {
  return {
    kind: 'scalar',
    ...commonParts(name, type),
    bind(types, settings) {
      if (!arrowLibrary.isLoaded) throw new LibraryNeeded(arrowLibrary);
      const { exportVectors, importVector } = arrowLibrary.module;
      const call = guarded(this.name, (operands: readonly unknown[], rowCount: number) =>
        importVector(settled(body(...operands)), type, rowCount, settings),
      );
      const onVectors = (vectors: readonly Vector[], rowCount: number) =>
        call(exportVectors(vectors, types, rowCount, settings), rowCount);
      const oneRow = (values: readonly Value[]) =>
        values.map((value, index) => vectorOf(types[index], [value]));
      return { onVectors, body: (...values) => valueAt(onVectors(oneRow(values), 1), 0) };
    },
  };
}

export function aggregateFunction(
  name: string,
  aggregator: Aggregator<unknown, unknown[]>,
  type: DataType,
): UserAggregate {
  return {
    kind: 'aggregate',
    ...commonParts(name, type),
    bind(types, settings) {
      const exportAll = argumentExporter(types, settings);
      const importResult = importerFor(type, true, settings);
      const initialize = stateStep(this.name, 'initialize', () => aggregator.initialize());
      const update = stateStep(this.name, 'update', (state, values: Value[]) =>
        aggregator.update(state, ...exportAll(values)),
      );
      const merge = stateStep(this.name, 'merge', (state, later) =>
        aggregator.merge(state, copyOf(later)),
      );
      return {
        empty: () => ({ state: initialize() }),
        add: (cell, ...values) => (cell.state = update(cell.state, values)),
        merge: (cell, later) => (cell.state = merge(cell.state, later.state)),
        result: guarded(this.name, ({ state }) =>
          importResult(settled(aggregator.evaluate(copyOf(state)))),
        ),
      };
    },
  };
}

export function tableFunction(
  name: string,
  body: (...values: unknown[]) => Iterable<object>,
  columns: StructType,
  settings: Settings,
): UserTable {
  const schema = withNullableParts(withoutLengths(columns)) as StructType;
  return {
    kind: 'table',
    name,
    deterministic: true,
    shapeOf(given) {
      if (given.some((argument) => argument.name !== undefined)) {
        throw notImplemented(`named arguments to the function \`${name}\``);
      }
      // The keys of a table's partition follow the arguments.
      const allRows: Body = (...values) => [...settled(body(...values.slice(0, given.length)))];
      const rows = rowFunction(name, allRows, arrayType(schema));
      const bind = (types: readonly DataType[]) => rows.bind(types, settings);
      return { schema, partitionBy: [], orderBy: [], select: [], bind };
    },
  };
}

function stateStep<Values extends unknown[]>(
  name: string,
  method: string,
  body: (...values: Values) => unknown,
): (...values: Values) => unknown {
  return guarded(name, (...values: Values) => {
    const state = body(...values);
    if (state === undefined) throw new Error(`${method} must return the state.`);
    return state;
  });
}

function commonParts(name: string, type: DataType) {
  return { name, returnType: withoutLengths(type), deterministic: true };
}

function argumentExporter(
  types: readonly DataType[],
  settings: Settings,
): (values: readonly Value[]) => unknown[] {
  const exporters = types.map((type) => exporterFor(type, settings));
  return (values) => exporters.map((convert, index) => convert(values[index]));
}

/**
 * A window uses one state many times, so `merge` and `evaluate` get a copy that they may change
 * or keep. An instance of a class cannot be copied faithfully, and is passed as it is.
 */
function copyOf(state: unknown): unknown {
  if (typeof state !== 'object' || state === null) return state;
  if (ArrayBuffer.isView(state)) return structuredClone(state);
  const copyValue = <Key>([key, value]: [Key, unknown]) => [key, copyOf(value)] as const;
  switch (Object.getPrototypeOf(state)) {
    case Array.prototype:
      return (state as unknown[]).map(copyOf);
    case Set.prototype:
      return new Set(state as Set<unknown>);
    case Map.prototype:
      return new Map([...(state as Map<unknown, unknown>)].map(copyValue));
    case Object.prototype:
      return Object.fromEntries(Object.entries(state).map(copyValue));
    default:
      return state;
  }
}
