import { parseInEnvironment } from '../../analyzer/computed-names.js';
import { evaluate, holdsSubquery } from '../../analyzer/writes/evaluate.js';
import type { Parameters } from '../../catalog/entries.js';
import { lastPart } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { repeatedIn } from '../../parser/terms.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { ExecuteImmediate, Statement } from '../../syntax/statement.js';
import { someTerm } from '../../syntax/terms.js';
import { typeSql } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { noOutput } from './output.js';
import { setVariables } from './variables.js';
import type { Script } from '../../syntax/script.js';

type Runner = (
  statement: Exclude<Statement, Script>,
  run: StatementRun,
) => Relation | Promise<Relation>;

/** Keeps a statement whose text is itself from running for ever. */
const MOST_NESTED = 64;

/** The inner statement sees the session as the outer one does, but only its own parameters. */
export async function executeImmediate(
  command: ExecuteImmediate,
  run: StatementRun,
  runStatement: Runner,
): Promise<Relation> {
  const { into, using } = command;
  const text = await statementText(command.text, run);
  const depth = (run.inputs.depth ?? 0) + 1;
  const inner = run.next({ parameters: await parametersOf(using, run), depth, locals: undefined });
  if (depth > MOST_NESTED) {
    const message = `EXECUTE IMMEDIATE is nested more than ${MOST_NESTED} deep.`;
    throw new SparkError('NESTED_EXECUTE_IMMEDIATE', message);
  }

  const statement = await parseInEnvironment(text, inner.environment);
  if (statement.kind === 'script') {
    throw new SparkError(
      'SQL_SCRIPT_IN_EXECUTE_IMMEDIATE',
      'EXECUTE IMMEDIATE takes one statement, not a script.',
    );
  }
  checkNamed(statement, using);
  if (!into) return runStatement(statement, inner);
  if (statement.kind !== 'query') {
    throw new SparkError('INVALID_STATEMENT_FOR_EXECUTE_INTO', 'INTO needs the text of a query.');
  }
  await setVariables({ names: into, query: inner.bind(statement.query) }, run);
  return noOutput();
}

async function statementText(term: Term, run: StatementRun): Promise<string> {
  const { value, type } = await evaluate(term, run);
  const { span } = term;
  if (type.kind !== 'string' || holdsSubquery(term)) {
    const message = `EXECUTE IMMEDIATE takes a STRING with no subquery, not this ${typeSql(type)}.`;
    throw new SparkError('INVALID_EXPR_TYPE_FOR_QUERY_EXECUTE_IMMEDIATE', message, { span });
  }
  if (typeof value === 'string') return value;
  const message = 'The text of the statement is NULL.';
  throw new SparkError('NULL_QUERY_STRING_EXECUTE_IMMEDIATE', message, { span });
}

/** Each value has its position, and also its name if all have one. */
async function parametersOf(using: readonly Term[], run: StatementRun): Promise<Parameters> {
  const aliases = using.filter((term) => term.kind === 'alias');
  const repeated = repeatedIn(aliases, (alias) => nameOf(alias) ?? '');
  if (repeated) {
    const condition = 'EXEC_IMMEDIATE_DUPLICATE_ARGUMENT_ALIASES';
    throw new SparkError(condition, 'USING gives this name twice.', { span: repeated.span });
  }
  const areNamed = using.every((term) => nameOf(term) !== undefined);
  const parameters = new Map<string | number, Term>();
  for (const [position, term] of using.entries()) {
    if (holdsSubquery(term)) {
      const message = 'A parameter cannot be a subquery. SET a variable to it first.';
      throw new SparkError('UNSUPPORTED_EXPR_FOR_PARAMETER', message, { span: term.span });
    }
    const { value, type } = await evaluate(term, run);
    for (const key of [position, (areNamed && nameOf(term)) || position]) {
      parameters.set(key, { kind: 'literal', value, type });
    }
  }
  return parameters;
}

/** A variable goes by its own name. */
function nameOf(term: Term): string | undefined {
  if (term.kind === 'alias') return term.names[0];
  return term.kind === 'name' ? lastPart(term.parts) : undefined;
}

function checkNamed(statement: Statement, using: readonly Term[]): void {
  const unnamed = using.find((term) => nameOf(term) === undefined);
  const isNamed = (term: Term) => term.kind === 'parameter' && typeof term.key === 'string';
  if (!unnamed || !someTerm(statement, isNamed)) return;
  const message = 'The statement has named parameters, so this value needs AS and a name.';
  throw new SparkError('ALL_PARAMETERS_MUST_BE_NAMED', message, { span: unnamed.span });
}
