import { namesOf } from '../../analyzer/writes/column-names.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { AlterView } from '../../syntax/alteration.js';
import { columnsOf } from '../listing.js';
import type { StatementRun } from '../statement-run.js';
import { checkTakesMode, createView } from './create-view.js';
import { withProperties } from './properties.js';
import { newNameOf } from './rename.js';
import { checkPermanent, replaceEntry } from './targets.js';
import { setting } from '../../settings/settings.js';

export async function alterView({ name, change }: AlterView, run: StatementRun): Promise<void> {
  const view = run.environment.requireRelation(name);
  if (view.kind === 'table') {
    const message = `${nameText(name)} is a table. Use ALTER TABLE.`;
    throw new SparkError('EXPECT_VIEW_NOT_TABLE.USE_ALTER_TABLE', message);
  }
  const { lifetime, comment, properties, schema } = view;
  switch (change.kind) {
    case 'rename':
      return replaceEntry(view, { ...view, name: newNameOf(view, change.to, run) }, run);
    case 'setQuery': {
      const { query, queryText } = change;
      const isPermanent = lifetime === 'permanent';
      const kept = {
        lifetime,
        comment,
        properties,
        collation: setting(view.origin.settings, 'kindling.defaultCollation'),
        schemaMode: isPermanent ? schema?.mode : undefined,
      };
      const target = isPermanent ? view.name : view.name.slice(-1);
      // A new run, whose references do not include the view itself.
      const creation = { name: target, onConflict: 'replace', ...kept, query, queryText } as const;
      return createView(creation, run.next());
    }
    case 'setSchemaMode': {
      checkTakesMode(lifetime);
      const columns = await columnsOf(view, run);
      const sourceNames =
        schema?.mode === 'EVOLUTION' || !schema ? namesOf(columns) : schema.sourceNames;
      return replaceEntry(
        view,
        { ...view, schema: { mode: change.mode, columns, sourceNames } },
        run,
      );
    }
    default:
      checkPermanent(view, 'ALTER VIEW');
      return replaceEntry(view, { ...view, ...withProperties(view, change, 'TABLE') }, run);
  }
}
