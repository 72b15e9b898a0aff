/** The relations of `df.na` and `df.stat`. */
import { Column } from '../../../dataframe/column.js';
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { nameParts } from '../../../dataframe/terms.js';
import { notImplemented } from '../../../errors/spark-error.js';
import { arrayType, DOUBLE } from '../../../types/data-type.js';
import type { RelationMessage } from '../../protocol/messages.js';
import { invalidPlan } from '../failures.js';
import { columnIn } from './expressions.js';
import { literalIn } from './literals.js';
import type { Translation } from './translation.js';

export async function statisticIn(
  { case: kind, value }: RelationMessage['relType'],
  frame: DataFrame,
  translation: Translation,
): Promise<DataFrame> {
  const { settings, options } = translation;
  switch (kind) {
    case 'fillNa': {
      const values = value.values.map((filler) => literalIn(filler, settings));
      if (values.length !== 1 && values.length !== value.cols.length) {
        throw invalidPlan('fillna takes one value, or one for each column.');
      }
      const fill =
        values.length === 1
          ? { value: values[0], columns: subsetOf(value.cols) }
          : { values: values.map((filler, at) => [nameParts(value.cols[at]), filler] as const) };
      return frame.derive((input) => ({ kind: 'fillNulls', input, fill }));
    }
    case 'dropNa': {
      const [columns, leastPresent] = [subsetOf(value.cols), value.minNonNulls];
      return frame.derive((input) => ({ kind: 'dropNulls', input, columns, leastPresent }));
    }
    case 'replace': {
      const columns = subsetOf(value.cols);
      const replacements = value.replacements.map(
        ({ oldValue, newValue }) =>
          [literalIn(oldValue, settings), literalIn(newValue, settings)] as const,
      );
      return frame.derive((input) => ({ kind: 'replace', input, replacements, columns }));
    }
    case 'summary':
      return frame.summary(value.statistics);
    case 'describe':
      return frame.describe(value.cols);
    case 'crosstab':
      return frame.crosstab(value.col1, value.col2);
    case 'freqItems':
      return frame.freqItems(value.cols, value.support);
    case 'cov':
    case 'corr':
      return translation.rows(
        [[kind, DOUBLE]],
        [[await frame.stat[kind](value.col1, value.col2, options)]],
      );
    case 'approxQuantile': {
      const { cols, probabilities, relativeError } = value;
      const found = await frame.stat.approxQuantile(cols, probabilities, relativeError, options);
      return translation.rows([['approx_quantile', arrayType(arrayType(DOUBLE))]], [[found]]);
    }
    case 'sampleBy': {
      const fractions = value.fractions.map(
        ({ stratum, fraction }) =>
          [new Column(() => literalIn(stratum, settings)), fraction] as const,
      );
      const column = columnIn(value.col, translation);
      return frame.sampleBy(column, new Map(fractions), { seed: value.seed });
    }
    default:
      throw notImplemented(`the relation ${kind}`);
  }
}

/** No columns are all columns. */
function subsetOf(names: readonly string[]): string[][] | undefined {
  return names.length > 0 ? names.map(nameParts) : undefined;
}
