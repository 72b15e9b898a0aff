import { type QueryResult, showFormat } from '../../dataframe/results/query-result.js';
import { isNumeric, typeName } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { harmlessCell } from '../controls.js';
import type { Styled } from '../output.js';
import { paintFor, screenWidthOf, unpainted } from '../styles.js';
import { drawBox } from './box-layout.js';
import type { Presentation } from './index.js';

const [FEWEST_ROWS, MOST_ROWS] = [4, 40];
/** The box's rules, names, types, gap and count; then the statement, its time and the prompt. */
const OTHER_LINES = 10;

/** The first and the last rows of a result, in a box as wide as the terminal at most. */
export async function* boxText(
  { schema: { fields }, settings, batches }: QueryResult,
  { shownRows, isForFile }: Presentation,
): AsyncGenerator<Styled> {
  const { rows, rowCount, gapAt } = await endsOf(batches, shownRows ?? rowsThatFit(isForFile));
  const texts = rows.map(showFormat(fields, settings));
  const columns = fields.map(({ name, type }, position) => ({
    name: harmlessCell(name),
    type: harmlessCell(typeName(type)),
    isNumeric: isNumeric(type),
    cells: rows.map((row, at) =>
      row[position] === null ? null : harmlessCell(texts[at][position]),
    ),
  }));
  const { stdout } = process;
  const [width, paint] = isForFile
    ? [Infinity, unpainted]
    : [screenWidthOf(stdout), paintFor(stdout)];
  yield { styled: drawBox({ columns, rowCount, gapAt }, width, paint) };
}

function rowsThatFit(isForFile = false): number {
  if (isForFile) return Infinity;
  const room = (process.stdout.rows || Infinity) - OTHER_LINES;
  return Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, room));
}

/** At most `limit` rows, half of them from each end. Those between are only counted. */
async function endsOf(batches: AsyncIterable<Batch>, limit: number) {
  const firstCount = Math.ceil(limit / 2);
  const first: Value[][] = [];
  const latest: Batch[] = [];
  let [rowCount, latestCount] = [0, 0];
  for await (const batch of batches) {
    if (first.length < firstCount) first.push(...rowsOf(batch).slice(0, firstCount - first.length));
    latest.push(batch);
    rowCount += batch.rowCount;
    latestCount += batch.rowCount;
    while (latestCount - latest[0].rowCount >= limit) {
      latestCount -= latest[0].rowCount;
      latest.shift();
    }
  }
  const last = latest.flatMap((batch) => rowsOf(batch));
  if (rowCount <= limit) return { rows: last, rowCount };
  const rows = [...first, ...last.slice(last.length - (limit - firstCount))];
  return { rows, rowCount, gapAt: firstCount };
}
