import type { CallTerm } from '../../plan/syntax/expression.js';
import { Column, type ColumnOrName, namedColumn, operandOf } from '../column.js';
import { callTerm } from '../terms.js';

/** A call of a function by its SQL name. */
export function callColumn(
  name: string,
  operands: readonly ColumnOrName[],
  modifiers: Pick<CallTerm, 'distinct'> = {},
): Column {
  const columns = operands.map(namedColumn);
  return new Column((settings) => {
    const terms = columns.map((column) => operandOf(column, settings));
    return { ...callTerm(name, terms), ...modifiers };
  });
}
