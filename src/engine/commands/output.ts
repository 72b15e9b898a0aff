/** The rows that commands give back. */
import { tableOfBatches } from '../../catalog/memory-table.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { STRING, structType } from '../../types/data-type.js';
import { batchesOf } from '../../vector/build.js';

export interface SettingsChange {
  readonly settings: Settings;
  readonly output: Relation;
}

export function textOutput(
  names: readonly string[],
  rows: readonly (readonly string[])[],
  { nullable = false } = {},
): Relation {
  const schema = structType(names.map((name) => ({ name, type: STRING, nullable })));
  const types = names.map(() => STRING);
  return { kind: 'local', table: tableOfBatches('output', schema, batchesOf(types, rows)) };
}

/** No columns and no rows. */
export function noOutput(): Relation {
  return textOutput([], []);
}
