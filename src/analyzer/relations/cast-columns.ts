import { castTo } from '../../functions/cast/cast.js';
import { define, passThrough } from '../../logical/build.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, sameType } from '../../types/data-type.js';

/** The plan with its columns cast to `types`, or the same plan where they have them. */
export function castColumns(
  input: LogicalPlan,
  types: readonly DataType[],
  settings: Settings,
): LogicalPlan {
  const output = outputOf(input);
  if (output.every(({ type }, index) => sameType(type, types[index]))) return input;
  const definitions = output.map((column, index) =>
    sameType(column.type, types[index])
      ? passThrough(column)
      : define(column.name, castTo(column, types[index], settings)),
  );
  return { kind: 'project', input, definitions };
}
