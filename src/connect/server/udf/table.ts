/** Python's table functions. */
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { Library, LibraryNeeded } from '../../../functions/library.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import { typeFromJson } from '../../../parser/type-json.js';
import type { TableArgument, TableShape, UserTable } from '../../../syntax/user-function.js';
import * as types from '../../../types/data-type.js';
import { rowsOf } from '../../../vector/access.js';
import { batchOf } from '../../../vector/build.js';
import type {
  CommonInlineUserDefinedTableFunction as FunctionMessage,
  PythonUDTF,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import { required } from '../failures.js';
import type { ClientSession } from '../sessions.js';
import { schemaIn } from '../translate/types.js';
import { counted, needsStream } from './scalar.js';
import { checkPythonAllowed, columnsOf, PythonTask } from './task.js';

/** What the class's `analyze` method answered. */
interface Analysis {
  readonly schema: unknown;
  readonly partitionBy: string[];
  readonly orderBy: { name: string; ascending: boolean; nullsFirst: boolean }[];
  readonly select: { name: string; alias: string }[];
  readonly pickled: string;
}

const MOST_ANALYSES = 64;

export function pythonTableFunction(message: FunctionMessage, session: ClientSession): UserTable {
  const code = required(message.function.value, 'a table function');
  checkPythonAllowed(session);
  if (![300, 301, 302].includes(code.evalType)) throw notImplemented('this kind of table function');
  const { settings } = session.engine;
  const declared = code.returnType && schemaIn(code.returnType, settings);
  const analyses = new Map<string, Library<Analysis>>();

  /** Resolution cannot wait, so it is interrupted while Python answers, as it is for a library. */
  function analysisOf(given: readonly TableArgument[]): Analysis {
    const key = JSON.stringify(given, (_, part: unknown) =>
      typeof part === 'bigint' ? `${part}` : part,
    );
    const analysis = analyses.get(key) ?? new Library(() => analyze(code, given, session));
    analyses.set(key, analysis);
    if (analyses.size > MOST_ANALYSES) analyses.delete([...analyses.keys()][0]);
    if (!analysis.isLoaded) throw new LibraryNeeded(analysis);
    return analysis.module;
  }

  function shapeOf(given: readonly TableArgument[]): TableShape {
    const analysis = declared ? undefined : analysisOf(given);
    const schema = types.withNullableParts(
      declared ?? typeFromJson(analysis?.schema),
    ) as types.StructType;
    const termOf = (text: string) => parseNamedTerm(text, settings);
    return {
      schema,
      partitionBy: analysis?.partitionBy.map(termOf) ?? [],
      orderBy:
        analysis?.orderBy.map(({ name, ...order }) => ({ term: termOf(name), ...order })) ?? [],
      select:
        analysis?.select.map(({ name, alias }) =>
          alias ? { kind: 'alias', operand: termOf(name), names: [alias] } : termOf(name),
        ) ?? [],
      bind: (argumentTypes) => ({
        body: needsStream,
        onStream(batches, signal) {
          const details = { arguments: described(given), analysis: analysis?.pickled };
          const input = columnsOf([types.BOOLEAN, ...argumentTypes]);
          const output = columnsOf([types.arrayType(schema)]);
          return new PythonTask(code, { input, output, details }, session).run(
            counted(batches),
            signal,
          );
        },
      }),
    };
  }

  return {
    kind: 'table',
    name: message.functionName,
    deterministic: message.deterministic,
    shapeOf,
  };
}

function described(given: readonly TableArgument[]): object[] {
  return given.map(({ name, isTable, value }) => ({
    name,
    isTable,
    isConstant: value !== undefined,
  }));
}

async function analyze(
  code: PythonUDTF,
  given: readonly TableArgument[],
  session: ClientSession,
): Promise<Analysis> {
  const columns = [types.BOOLEAN, ...given.map(({ type }) => type)];
  const row = batchOf(columns, [[true, ...given.map(({ value }) => value ?? null)]]);
  const details = { arguments: described(given), isAnalysis: true };
  const shape = { input: columnsOf(columns), output: columnsOf([types.STRING]), details };
  try {
    const [answer] = await new PythonTask(code, shape, session).collect([row]);
    return JSON.parse(rowsOf(answer)[0][0] as string) as Analysis;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    const message = `The table function's analyze method failed. ${error.message}`;
    throw new SparkError('TABLE_VALUED_FUNCTION_FAILED_TO_ANALYZE_IN_PYTHON', message);
  }
}
