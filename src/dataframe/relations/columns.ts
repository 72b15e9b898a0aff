/** Trees that add, drop and reshape columns. */
import { SparkError } from '../../errors/spark-error.js';
import type { AliasTerm, Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { foldName } from '../../settings/settings.js';
import { backquoted } from '../../types/data-type.js';
import { checkText, namesIn } from '../arguments.js';
import {
  checkedColumn,
  type Column,
  type ColumnList,
  namedColumn,
  namedColumns,
} from '../column.js';
import { operatorTerm } from '../terms.js';
import type { Build } from './rows.js';

export function withNamedColumns(
  columns: readonly (readonly [name: string, value: Column])[],
): Build {
  for (const [name, value] of columns) {
    checkText("A column's name", name);
    checkedColumn(`The value of \`${name}\``, value);
  }
  return (input, settings) => {
    const seen = new Set<string>();
    const terms = columns.map(([name, value]): AliasTerm => {
      if (seen.has(foldName(name, settings))) {
        throw new SparkError('COLUMN_ALREADY_EXISTS', `The column \`${name}\` is given twice.`);
      }
      seen.add(foldName(name, settings));
      const term = value.toTerm(settings);
      return {
        ...(term.kind === 'alias' ? term : { kind: 'alias', operand: term }),
        names: [name],
      };
    });
    return { kind: 'withColumns', input, columns: terms };
  };
}

export function withMetadata(name: string, metadata: Record<string, unknown>): Build {
  checkText("A column's name", name);
  return withNamedColumns([[name, namedColumn(backquoted(name)).alias(name, { metadata })]]);
}

/** A string is a whole name here, dots and all. */
export function dropped(list: ColumnList): Build {
  const names = list.flat().filter((item) => typeof item === 'string');
  const columns = namedColumns(list.flat().filter((item) => typeof item !== 'string'));
  return (input, settings) => ({
    kind: 'drop',
    input,
    names,
    terms: columns.map((column) => column.toTerm(settings)),
  });
}

export function unpivoted(
  idList: ColumnList[number],
  valueList: ColumnList[number] | null,
  nameColumn: string,
  valueColumn: string,
): Build {
  namesIn([nameColumn, valueColumn]);
  const ids = namedColumns([idList]);
  const values = valueList === null ? undefined : namedColumns([valueList]);
  return (input, settings) => ({
    kind: 'unpivot',
    input,
    ids: ids.map((id) => id.toTerm(settings)),
    groups: values?.map((value) => ({ terms: [value.toTerm(settings)] })),
    nameColumn,
    valueColumns: [valueColumn],
    includeNulls: true,
  });
}

export function asJsonRows(input: Relation): Relation {
  const row: Term = operatorTerm('struct', [{ kind: 'star', qualifier: [] }]);
  const operand = operatorTerm('to_json', [row]);
  return { kind: 'select', input, items: [{ kind: 'alias', operand, names: ['value'] }] };
}
