/** `IDENTIFIER('sales_' || year)` names whatever its argument spells, so it is evaluated first. */
import type { Environment } from '../catalog/environment.js';
import { SparkError } from '../errors/spark-error.js';
import { evaluateConstant } from '../functions/evaluate.js';
import { withLibraries } from '../functions/library.js';
import { parseStatement } from '../parser/parse.js';
import { isConstant } from '../logical/expression-tree.js';
import type { Term } from '../syntax/expression.js';
import type { Statement } from '../syntax/statement.js';
import { typeSql } from '../types/data-type.js';
import { resolveAlone } from './root-context.js';

/** Parses a statement whose names may depend on parameters and variables. */
export function parseInEnvironment(text: string, environment: Environment): Promise<Statement> {
  const { settings, parameters } = environment;
  const evaluate = (term: Term): string => stringOf(term, environment);
  return withLibraries(() => parseStatement(text, settings, { parameters, evaluate }));
}

function stringOf(term: Term, environment: Environment): string {
  const invalid = (reason: string, rule: string): SparkError =>
    new SparkError(`NOT_A_CONSTANT_STRING.${reason}`, `The argument of IDENTIFIER ${rule}.`);
  const refuseQuery = (): never => {
    throw invalid('NOT_CONSTANT', 'cannot hold a subquery');
  };
  const argument = resolveAlone(term, environment, refuseQuery);
  if (!isConstant(argument)) throw invalid('NOT_CONSTANT', 'must be a constant');
  if (argument.type.kind !== 'string') {
    throw invalid('WRONG_TYPE', `must be a STRING, not ${typeSql(argument.type)}`);
  }
  const value = evaluateConstant(argument);
  if (typeof value !== 'string') throw invalid('NULL', 'cannot be NULL');
  return value;
}
