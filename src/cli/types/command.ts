import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { SparkSession } from '../../dataframe/spark-session.js';
import { SparkError } from '../../errors/spark-error.js';
import { scan } from '../../parser/lexer.js';
import { backquoted, type Field } from '../../types/data-type.js';
import { wordOf } from '../additions/tokens.js';
import { OPTIONS, scriptSourceOf, setupOf } from '../arguments.js';
import { CommandLine, UsageError } from '../options.js';
import { complain, print } from '../output.js';
import { readStatements } from '../scripts.js';
import { withSession } from '../session.js';
import { settingsIn } from '../state.js';
import { declarationsOf, type RowSource } from './declarations.js';

const TYPES_USAGE = `Usage: kindling types [DATA…] [FILE.sql…] [OPTIONS]

Prints a TypeScript interface for the rows of each table and view, and for the
last query of each .sql file. It runs no query, and no statement of a .sql file
that would store anything.

  -i, --init FILE         Run this SQL first, to declare tables
      --param name=value  An example of the parameter :name, as JSON or as text
  -o, --output FILE       Write to this file

Data, settings, --database and --remote are given as to kindling itself.`;

/** Statements that change nothing but the session. */
const SET_UP =
  /^(SET|RESET|USE|DECLARE|CREATE (OR REPLACE )?(GLOBAL )?TEMP(ORARY)? (VIEW|FUNCTION)) /;
const QUERY = /^(SELECT|WITH|FROM|VALUES|TABLE|\() /;

/** `kindling types`. Tells whether all went well. */
export async function runTypes(args: string[]): Promise<boolean> {
  const line = new CommandLine(args, { ...OPTIONS, param: { type: 'string' } });
  if (line.has('help')) {
    await print(`${TYPES_USAGE}\n`);
    return true;
  }
  const unused = line.options.find(({ name }) =>
    ['execute', 'command', 'file', 'format'].includes(name),
  );
  if (unused) throw new UsageError(`kindling types takes no --${unused.name}.`);
  const isScript = (path: string) => /\.sql$/i.test(path);
  const parameters = Object.fromEntries(
    line.pairs(['param'], 'name=value').map(([name, text]) => [name, valueOf(text)]),
  );
  const setup = setupOf(
    line,
    line.positionals.filter((path) => !isScript(path)),
  );
  return withSession(setup, async (spark) => {
    for (const option of line.options.filter(({ name }) => name === 'init')) {
      for (const { sql } of await readStatements(scriptSourceOf(option))) await spark.sql(sql);
    }
    const sources = await tablesOf(spark);
    for (const path of line.positionals.filter(isScript)) {
      const fields = await resultOf(path, spark, parameters);
      if (!fields) return false;
      sources.push({ name: basename(path).slice(0, -'.sql'.length), fields });
    }
    if (sources.length === 0) throw new UsageError('There is no table or .sql file to describe.');
    await emit(declarationsOf(sources, settingsIn(spark)), line.last('output'));
    return true;
  });
}

function valueOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

async function tablesOf(spark: SparkSession): Promise<RowSource[]> {
  const sources: RowSource[] = [];
  for (const { name } of await spark.catalog.listTables()) {
    sources.push({ name, fields: (await spark.table(backquoted(name)).analyze()).fields });
  }
  return sources;
}

/** The columns of a script's last query. Says why, where there are none. */
async function resultOf(
  path: string,
  spark: SparkSession,
  parameters: object,
): Promise<readonly Field[] | undefined> {
  let fields: readonly Field[] | undefined;
  for (const { sql, place } of await readStatements({ kind: 'file', path })) {
    try {
      const { tokens } = scan(sql);
      const words = `${tokens.map((token) => wordOf(token).replace(/\s/g, '')).join(' ')} `;
      // WITH and FROM may also begin a statement that writes.
      const writes = / (INSERT (INTO|OVERWRITE)|MERGE (INTO|WITH)|DELETE FROM|UPDATE .* SET) /.test(
        words,
      );
      const isQuery = QUERY.test(words) && !writes;
      if (!isQuery && !SET_UP.test(words)) {
        const message =
          'kindling types runs no statement that stores anything. Put it in a file for --init.';
        throw new SparkError('INVALID_ARGUMENT', message);
      }
      const schema = await spark.sql(sql, isQuery ? parameters : undefined).analyze();
      if (isQuery) fields = schema.fields;
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      complain(`${error.message}\nIn ${place}.`);
      return undefined;
    }
  }
  if (!fields) complain(`${path} has no query.`);
  return fields;
}

async function emit(text: string, path: string | undefined): Promise<void> {
  if (path === undefined) return print(text);
  await writeFile(path, text).catch((cause: Error) => {
    throw new SparkError('TASK_WRITE_FAILED', `Cannot write ${path}: ${cause.message}.`, { cause });
  });
}
