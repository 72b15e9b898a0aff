import { NO_REFERENCES } from '../../catalog/entries.js';
import type { ReadRelation } from '../../plan/syntax/relation.js';
import type { CreateFileView } from '../../plan/syntax/statement.js';
import { structType } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { storeView } from './create-view.js';

export async function createFileView(command: CreateFileView, run: StatementRun): Promise<void> {
  const { path, ...options } = command.options;
  const query: ReadRelation = {
    kind: 'read',
    format: command.format,
    paths: path === undefined ? [] : [path],
    options,
    schema: command.columns && structType(command.columns),
  };
  await run.analyze(query);
  storeView(command, { query, references: NO_REFERENCES }, run);
}
