import { and, compare, isNull } from '../../../logical/build.js';
import type { Settings } from '../../../settings/settings.js';
import { type Batch, positionsOf, selectRows } from '../../../vector/batch.js';
import type { HashJoin } from '../../plan.js';
import type { Pausable } from '../running.js';
import { selectByNulls } from './join-table.js';
import { Matcher } from './matcher.js';

/**
 * Finds the rows for which IN is NULL: those with no match, but with a build row that only a NULL
 * keeps from matching. A probe row with a NULL tries all build rows; another, those with a NULL.
 */
export function createUnknownFinder(
  join: HashJoin,
  build: Batch,
  settings: Settings,
): (batch: Batch, matched: Uint8Array) => Pausable<Uint8Array> {
  const { keys, markKeys, probeColumns } = join;
  const buildColumns = join.build.input.columns;
  const equalities = markKeys.map((key) =>
    compare('=', probeColumns[key.probe], buildColumns[key.build]),
  );
  const condition = {
    keys,
    residual: and([join.residual, isNull(and(equalities))]),
    probeColumns,
    buildColumns,
  };
  const probeKeys = markKeys.map((key) => key.probe);
  const buildWithNulls = selectByNulls(
    build,
    markKeys.map((key) => key.build),
    true,
  );
  let allRows: Matcher | undefined;
  let rowsWithNulls: Matcher | undefined;

  return function* (batch, matched) {
    const unknown = new Uint8Array(matched.length);
    const open = selectRows(
      batch,
      positionsOf(batch).filter((row) => matched[row] === 0),
    );
    const probeWithNulls = selectByNulls(open, probeKeys, true);
    if (probeWithNulls.rowCount > 0) {
      yield* (allRows ??= yield* Matcher.of(build, condition, settings)).flagProbeRows(
        probeWithNulls,
        unknown,
      );
    }
    if (buildWithNulls.rowCount > 0 && open.rowCount > 0) {
      yield* (rowsWithNulls ??= yield* Matcher.of(
        buildWithNulls,
        condition,
        settings,
      )).flagProbeRows(open, unknown);
    }
    return unknown;
  };
}
