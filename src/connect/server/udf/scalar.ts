/** Python functions that give a value for each row, or for each group. */
import { createHash } from 'node:crypto';
import { notImplemented } from '../../../errors/spark-error.js';
import type { UserScalar } from '../../../syntax/user-function.js';
import { BOOLEAN, withNullableParts, withoutLengths } from '../../../types/data-type.js';
import type { Batch } from '../../../vector/batch.js';
import { constantVector } from '../../../vector/vector.js';
import type {
  CommonInlineUserDefinedFunction as FunctionMessage,
  PythonUDF,
} from '../../protocol/generated/spark/connect/expressions_pb.js';
import { required } from '../failures.js';
import type { ClientSession } from '../sessions.js';
import { typeIn } from '../translate/types.js';
import { checkPythonAllowed, columnsOf, nonEmpty, PythonTask } from './task.js';

/** PySpark's numbers for the kinds of function. */
const OF_BATCHES = new Set([100, 101, 200, 250]);
const OF_ITERATORS = new Set([204, 251]);
const OF_GROUPS = new Set([202, 203, 252, 253]);

/** By what was sent. An expression that is grouped by and selected must hold one function twice. */
const known = new WeakMap<ClientSession, Map<string, UserScalar>>();
const MOST_KNOWN = 256;

export function pythonCodeOf(
  message: FunctionMessage | undefined,
  session: ClientSession,
): PythonUDF {
  const { case: kind, value } = required(message, 'a function').function;
  if (kind !== 'pythonUdf') throw notImplemented('functions that run on a JVM');
  checkPythonAllowed(session);
  return value;
}

export function pythonFunction(message: FunctionMessage, session: ClientSession): UserScalar {
  const code = pythonCodeOf(message, session);
  const { functionName, deterministic } = message;
  const key = createHash('sha256')
    .update(JSON.stringify([functionName, deterministic, code.evalType, code.outputType]))
    .update(code.command)
    .digest('base64');
  const functions = known.get(session) ?? new Map<string, UserScalar>();
  const found = functions.get(key) ?? define(message, code, session);
  functions.delete(key);
  known.set(session, functions.set(key, found));
  if (functions.size > MOST_KNOWN) functions.delete([...functions.keys()][0]);
  return found;
}

function define(message: FunctionMessage, code: PythonUDF, session: ClientSession): UserScalar {
  const { functionName: name, deterministic } = message;
  const { evalType, outputType } = code;
  if (![OF_BATCHES, OF_ITERATORS, OF_GROUPS].some((kinds) => kinds.has(evalType))) {
    throw notImplemented(`a Python function of the kind ${evalType} in an expression`);
  }
  const returnType = withoutLengths(typeIn(outputType, session.engine.settings));
  return {
    kind: 'scalar',
    name,
    returnType,
    deterministic,
    takesGroups: OF_GROUPS.has(evalType),
    takesNames: true,
    bind: (types, _, names = []) => ({
      body: needsStream,
      async *onStream(batches, signal) {
        const output = columnsOf([withNullableParts(returnType)]);
        const shape = { input: columnsOf([BOOLEAN, ...types]), output, details: { names } };
        const task = new PythonTask(code, shape, session);
        if (OF_ITERATORS.has(evalType)) yield* task.run(counted(batches), signal);
        else for await (const batch of counted(batches)) yield* await task.collect([batch], signal);
      },
    }),
  };
}

export function needsStream(): never {
  throw notImplemented('a Python function in this place');
}

/** Adds a first column, since Arrow cannot count the rows of a call that has no arguments. */
export async function* counted(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  for await (const { columns, rowCount } of nonEmpty(batches)) {
    yield { columns: [constantVector(BOOLEAN, true, rowCount), ...columns], rowCount };
  }
}
