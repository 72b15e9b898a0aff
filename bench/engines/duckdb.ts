import { DuckDBInstance, DuckDBScalarFunction, INTEGER } from '@duckdb/node-api';
import { parquetFilesOf } from '../data.js';
import { type Engine, runStatements, type Setup, textOf } from '../engine.js';
import { scoreOf } from '../suites/mixed.js';
import { defineTable, duckDbText, SPARK_NULL_ORDER } from './duckdb-dialect.js';

export async function start({ tables, cached, threads }: Setup): Promise<Engine> {
  const instance = await DuckDBInstance.create(':memory:', { threads: String(threads) });
  const connection = await instance.connect();
  await connection.run(`${SPARK_NULL_ORDER}; SET TimeZone = 'UTC'`);
  connection.registerScalarFunction(scoreFunction());
  for (const [name, path] of Object.entries(tables))
    await connection.run(defineTable(name, parquetFilesOf(path), cached));
  const run = async (sql: string) => textOf((await connection.runAndReadAll(sql)).getRows());
  return { run: (query) => runStatements(duckDbText(query), run) };
}

function scoreFunction(): DuckDBScalarFunction {
  return DuckDBScalarFunction.create({
    name: 'score',
    parameterTypes: [INTEGER],
    returnType: INTEGER,
    mainFunction(_, input, output) {
      const values = input.getColumnVector(0);
      for (let row = 0; row < input.rowCount; row++)
        output.setItem(row, scoreOf(values.getItem(row) as number));
      output.flush();
    },
  });
}
