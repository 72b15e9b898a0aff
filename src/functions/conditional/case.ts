import { SparkError } from '../../errors/spark-error.js';
import { caseWhen, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Settings } from '../../settings/settings.js';
import { caseText } from '../../syntax/name-text.js';
import { typeSql } from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import { noCommonType, widerType } from '../coercion/common-type.js';
import { rewrite } from '../declaration.js';
import { unifyCollations } from '../collation/precedence.js';

type Branch = readonly [condition: Expression, result: Expression];

/** A labelled CASE whose results have one type. */
export function resolveCase(
  written: readonly Branch[],
  writtenOtherwise: Expression | undefined,
  settings: Settings,
): Expression {
  const results = unifyCollations(
    [...written.map(([, result]) => result), ...(writtenOtherwise ? [writtenOtherwise] : [])],
    settings,
  );
  const branches = written.map(([condition], at): Branch => [condition, results[at]]);
  const otherwise = results.at(written.length);
  const fallback = otherwise ? [otherwise] : [];
  const types = results.map(({ type }) => type);
  const type = widerType(types, settings);
  if (!type) throw noCommonType('The possible results', types);
  const coerced = branches.map(([condition, result]): Branch => [
    requireCondition(condition),
    castTo(result, type, settings),
  ]);
  const last = otherwise ? castTo(otherwise, type, settings) : literal(null, type);
  const label = caseText([...branches.flat(), ...fallback].map(sqlText));
  return { ...caseWhen(coerced, last, type), label };
}

function requireCondition(condition: Expression): Expression {
  const { type } = condition;
  if (type.kind === 'boolean') return condition;
  throw new SparkError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `The condition "${sqlText(condition)}" is ${typeSql(type)}, not BOOLEAN. Compare it with a value.`,
    { span: condition.span },
  );
}

export const when = rewrite({
  names: ['when'],
  parameters: [
    { name: 'condition', type: 'any' },
    { name: 'branches', type: 'any', variadic: true },
  ],
  namedAfterResult: true,
  doc: 'CASE as a function: conditions and results in turn, and perhaps a last result for ELSE.',
  examples: [["when(1 > 2, 'a', 2 > 1, 'b', 'c')", 'b']],
  rewrite({ arguments: operands, settings }) {
    const branches = Array.from({ length: Math.floor(operands.length / 2) }, (_, at): Branch => [
      operands[2 * at],
      operands[2 * at + 1],
    ]);
    return resolveCase(branches, operands.at(2 * branches.length), settings);
  },
});
