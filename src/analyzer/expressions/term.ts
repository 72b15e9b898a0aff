import { located, SparkError } from '../../errors/spark-error.js';
import { explicitCast } from '../../functions/cast/cast.js';
import { resolveExtract } from '../../functions/collection/extract.js';
import { resolveCase } from '../../functions/conditional/case.js';
import { callFunction, rewriteContextOf } from '../../functions/resolve.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type {
  LiteralTerm,
  ParameterTerm,
  Term,
  TypedLiteralTerm,
  VariantPathTerm,
} from '../../syntax/expression.js';
import { setting } from '../../settings/settings.js';
import { quoteIfNeeded, STRING, typeSql } from '../../types/data-type.js';
import { readTypedLiteral } from '../../types/datetime-literal.js';
import { literalSql } from '../../types/value-text.js';
import type { Context, Scope } from '../context.js';
import { deeper } from '../depth.js';
import { resolveUpdateField } from '../frames/update-field.js';
import { resolveCallTerm } from './call.js';
import { isLink, resolveChain } from './chain.js';
import { resolveName } from './name.js';
import { resolveSubquery } from './subquery.js';
import { typeWithDefaultCollation, withDefaultCollation } from './default-collation.js';
import { databricksHint, isDatabricks } from '../../settings/dialect.js';

/** Resolves an expression that gives one value for each row. */
export function resolveTerm(term: Term, scope: Scope): Expression {
  if (term.kind === 'literal')
    return withDefaultCollation(literalOf(term, scope.context), scope.context.settings);
  const levels = term.kind === 'name' || term.kind === 'alias' ? 0 : 1;
  const { budget } = scope.context;
  const before = budget.spent;
  const expression = located(term.span, () => deeper(levels, () => resolveByKind(term, scope)));
  budget.chargeExpression(expression, before);
  return expression;
}

function resolveByKind(term: Exclude<Term, LiteralTerm>, scope: Scope): Expression {
  const { settings, environment } = scope.context;
  const resolve = (inner: Term): Expression => resolveTerm(inner, scope);
  switch (term.kind) {
    case 'typedLiteral':
      return resolveTypedLiteral(term, scope.context);
    case 'parameter':
      return resolve(valueOfParameter(term, scope.context));
    case 'name':
      return resolveName(term, scope);
    case 'alias': {
      const value = resolve(term.operand);
      if (!term.inner) return value;
      return { ...value, label: `${sqlText(value)} AS ${quoteIfNeeded(term.names[0])}` };
    }
    case 'updateField':
      return resolveUpdateField(term, scope);
    case 'call':
      if (isLink(term)) return resolveChain(term, scope);
      return withDefaultCollation(rejectGenerator(resolveCallTerm(term, scope), scope), settings);
    case 'cast': {
      const operand = resolve(term.operand);
      const type = typeWithDefaultCollation(term.type, settings);
      const cast = explicitCast(operand, type, settings, term.isTry, environment.now);
      return { ...cast, span: term.span };
    }
    case 'case':
      return resolveCase(
        term.branches.map(({ condition, result }) => [resolve(condition), resolve(result)]),
        term.otherwise && resolve(term.otherwise),
        settings,
      );
    case 'extract':
      return resolveExtract(
        resolve(term.operand),
        resolve(term.key),
        rewriteContextOf(environment),
      );
    case 'variantPath':
      return resolveVariantPath(term, resolve(term.operand), scope.context);
    case 'subquery':
      return resolveSubquery(term, scope);
    case 'star':
      throw new SparkError(
        'INVALID_USAGE_OF_STAR_OR_REGEX',
        '* stands for columns only in a select list or among the arguments of a function.',
      );
    case 'lambda':
      throw new SparkError(
        'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
        'A lambda can only be an argument of a function that takes one, such as transform.',
      );
  }
}

/** A timestamp is labelled here, since its text depends on the session's zone. */
function literalOf(
  { value, type }: Pick<LiteralTerm, 'value' | 'type'>,
  { settings }: Context,
): Expression {
  const node = literal(value, type);
  if (type.kind !== 'timestamp') return node;
  return { ...node, label: literalSql(value, type, settings.timeZone) };
}

function resolveTypedLiteral({ typeName, text }: TypedLiteralTerm, context: Context): Expression {
  const { settings, environment } = context;
  const read = readTypedLiteral(typeName, text, {
    timeZone: settings.timeZone,
    now: environment.now,
    defaultIsNtz: setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ',
  });
  if (read) return literalOf(read, context);
  throw new SparkError(
    'INVALID_TYPED_LITERAL',
    `'${text}' is not a valid ${typeName.toUpperCase()}.`,
  );
}

function resolveVariantPath(
  { path, field }: VariantPathTerm,
  operand: Expression,
  { environment }: Context,
): Expression {
  const { settings } = environment;
  const isText = operand.type.kind === 'string';
  if (operand.type.kind !== 'variant' && !(isText && isDatabricks(settings))) {
    const message = `A path after : needs a VARIANT, but ${sqlText(operand)} is ${typeSql(operand.type)}.`;
    throw new SparkError('INVALID_QUERY', message + (isText ? databricksHint(settings) : ''));
  }
  const value = callFunction(
    isText ? 'json_at_path' : 'variant_get',
    [operand, literal(path, STRING)],
    environment,
  );
  const text = `variant_get(${sqlText(operand)}, ${path})`;
  return { ...value, label: field === undefined ? text : `${text} AS ${quoteIfNeeded(field)}` };
}

function valueOfParameter({ key }: ParameterTerm, { environment }: Context): Term {
  const value = environment.parameters.get(key);
  if (value) return value;
  const name = typeof key === 'string' ? `:${key}` : `number ${key + 1}`;
  throw new SparkError(
    'UNBOUND_SQL_PARAMETER',
    `The parameter ${name} has no value. Pass one in the second argument of sql().`,
  );
}

/** The constructs that take a generator resolve its call themselves, and never come here. */
function rejectGenerator(expression: Expression, { clause }: Scope): Expression {
  if (expression.kind !== 'generator') return expression;
  const isNested = ['the select list', 'a table function', 'LATERAL VIEW'].includes(clause);
  throw new SparkError(
    `UNSUPPORTED_GENERATOR.${isNested ? 'NESTED_IN_EXPRESSIONS' : 'OUTSIDE_SELECT'}`,
    `${expression.name} yields rows, so it must stand alone in a select list or in FROM.`,
  );
}
