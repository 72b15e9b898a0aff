/** The statements and expressions of a script, each run as a statement of the session. */
import { parseInEnvironment } from '../../analyzer/computed-names.js';
import { evaluate, firstValue } from '../../analyzer/writes/evaluate.js';
import { LocalVariables } from '../../catalog/local-variables.js';
import { internalError, notImplemented, SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { computesNames } from '../../parser/parse.js';
import { literalTerm, operator } from '../../parser/terms.js';
import { foldName } from '../../settings/settings.js';
import type { LiteralTerm } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Loop, Plain } from '../../syntax/script.js';
import type { Statement } from '../../syntax/statement.js';
import { typeSql } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import { executeImmediate } from '../commands/execute-immediate.js';
import { runCommand } from '../commands/index.js';
import { isSettingsCommand } from '../commands/settings.js';
import type { StatementRun } from '../statement-run.js';

/** Runs some work as one statement, and commits it. */
export type Transact = <Result>(
  locals: LocalVariables | undefined,
  work: (run: StatementRun) => Promise<Result>,
) => Promise<Result>;

export class ScriptSteps {
  constructor(private readonly transact: Transact) {}

  /** Gives a query's rows, which it computes at once, and nothing for a command. */
  execute(plain: Plain, locals: LocalVariables | undefined): Promise<Relation | undefined> {
    return this.transact(locals, async (run) => {
      let rows: Relation | undefined;
      const runOne = async (statement: Statement, own: StatementRun): Promise<Relation> => {
        if (statement.kind === 'query') return (rows = await own.checkpoint(statement.query));
        if (statement.kind === 'executeImmediate') return executeImmediate(statement, own, runOne);
        if (statement.kind === 'script' || isSettingsCommand(statement))
          throw notImplemented('changing a setting in a script', plain.span);
        return runCommand(statement, own);
      };
      await runOne(await statementOf(plain, run), run);
      return rows;
    });
  }

  valueOf(plain: Plain, locals: LocalVariables | undefined): Promise<LiteralTerm> {
    return this.transact(locals, async (run) => {
      const { value, type } = await firstValue(await planOf(plain, run), run);
      return literalTerm(value, type);
    });
  }

  /** Whether a condition is true, or with `subject` whether a value equals that. */
  async holds(
    test: Plain,
    locals: LocalVariables | undefined,
    subject?: LiteralTerm,
  ): Promise<boolean> {
    const tested = await this.valueOf(test, locals);
    const { value, type } = subject
      ? await this.transact(locals, (run) =>
          evaluate(operator('=', [subject, tested], test.span), run),
        )
      : tested;
    if (type.kind === 'boolean') return value === true;
    throw new SparkError(
      'INVALID_BOOLEAN_STATEMENT',
      `A condition must be a BOOLEAN, not ${typeSql(type)}.`,
      { span: test.span },
    );
  }

  /** For each row of a FOR loop, its columns as variables. */
  rowsOf(
    { variable, query }: NonNullable<Loop['rows']>,
    locals: LocalVariables | undefined,
  ): Promise<Iterator<LocalVariables, undefined>> {
    return this.transact(locals, async (run) => {
      const plan = await planOf(query, run);
      const batches = await run.collect(plan);
      function* scopes(): Generator<LocalVariables, undefined> {
        for (const batch of batches) {
          for (const row of rowsOf(batch)) {
            const scope = new LocalVariables(locals, variable);
            for (const [at, { name, type }] of outputOf(plan).entries()) {
              const key = foldName(name, run.settings);
              scope.own.set(key, {
                name: key,
                value: literal(row[at], type),
                default: literalTerm(null, type),
              });
            }
            yield scope;
          }
        }
      }
      return scopes();
    });
  }
}

async function statementOf({ statement, text }: Plain, run: StatementRun): Promise<Statement> {
  return computesNames(text) ? parseInEnvironment(text, run.environment) : statement;
}

async function planOf(plain: Plain, run: StatementRun): Promise<LogicalPlan> {
  const statement = await statementOf(plain, run);
  if (statement.kind !== 'query') throw internalError('An expression of a script is no query.');
  return run.analyze(statement.query);
}
