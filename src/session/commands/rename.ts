import { checkCreatable, entryNamed } from '../../catalog/catalog.js';
import type { Entry } from '../../catalog/entries.js';
import { lastPart, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import { foldName } from '../../settings/settings.js';
import type { StatementRun } from '../statement-run.js';
import { alreadyExists } from './targets.js';

/** The full name that RENAME TO gives a table or a view, which stays in its database. */
export function newNameOf(entry: Entry, to: QualifiedName, run: StatementRun): QualifiedName {
  const parts = to.map((part) => foldName(part, run.settings));
  const name = [...entry.name.slice(0, -1), lastPart(parts)];
  if (nameText(name.slice(-parts.length)) !== nameText(parts)) {
    const message = `RENAME cannot move ${nameText(entry.name)} to another database.`;
    throw new SparkError('INVALID_QUERY', message);
  }
  checkCreatable(run.state.catalog, name);
  const existing = entryNamed(run.state.catalog, name);
  if (existing) throw alreadyExists(existing);
  return name;
}
