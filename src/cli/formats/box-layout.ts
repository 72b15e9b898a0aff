import { cellsIn, padded, shortened } from '../characters.js';
import type { Paint, Style } from '../styles.js';

interface BoxColumn {
  readonly name: string;
  readonly type: string;
  readonly isNumeric: boolean;
  readonly cells: readonly (string | null)[];
}

export interface Box {
  readonly columns: readonly BoxColumn[];
  /** The rows of the result, shown or not. */
  readonly rowCount: number;
  /** Where rows are left out: before the cells at this position. */
  readonly gapAt?: number;
}

interface Fitted extends BoxColumn {
  readonly width: number;
  readonly narrowest: number;
}

/** A border and two blanks. */
const FRAME = 3;
/** Text is cut down to this before any column is left out. */
const NARROWEST_TEXT = 14;

export function drawBox({ columns, rowCount, gapAt }: Box, width: number, paint: Paint): string {
  const chosen = chooseColumns(columns.map(measured), width - 1);
  const shown = narrowed(chosen.columns, width - 1);
  const rule = (left: string, middle: string, right: string) =>
    paint('dim', left + shown.map((column) => '─'.repeat(column.width + 2)).join(middle) + right);
  const bar = paint('dim', '│');
  const line = (contentOf: (column: Fitted) => readonly [string, Style?]) => {
    const cells = shown.map((column) => {
      const [content, style] = contentOf(column);
      const text = padded(shortened(content, column.width), column.width, column.isNumeric);
      return ` ${style ? paint(style, text) : text} `;
    });
    return bar + cells.join(bar) + bar;
  };
  const rows = columns[0].cells.map((_, at) =>
    line(({ cells }) => (cells[at] === null ? ['NULL', 'dim'] : [cells[at]])),
  );
  const gap = line(() => ['⋮', 'dim']);
  const summary = [
    counted('row', rowCount, rows.length),
    ...(chosen.count < columns.length ? [counted('column', columns.length, chosen.count)] : []),
  ];
  const lines = [
    rule('┌', '┬', '┐'),
    line(({ name }) => [name, 'bold']),
    line(({ type }) => [type, 'dim']),
    ...(rows.length > 0 ? [rule('├', '┼', '┤')] : []),
    ...(gapAt === undefined ? rows : rows.toSpliced(gapAt, 0, gap)),
    rule('└', '┴', '┘'),
    paint('dim', summary.join(', ')),
  ];
  return `${lines.join('\n')}\n`;
}

function counted(noun: string, count: number, shown: number): string {
  const all = `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  return shown < count ? `${all} (${shown} shown)` : all;
}

/** A number that is cut would be another number, so its column keeps its width. */
function measured(column: BoxColumn): Fitted {
  const content = column.cells.reduce((most, cell) => Math.max(most, cellsIn(cell ?? 'NULL')), 1);
  const width = Math.max(content, cellsIn(column.name), cellsIn(column.type));
  const needed = Math.max(column.isNumeric ? content : 0, NARROWEST_TEXT);
  return { ...column, width, narrowest: Math.min(width, needed) };
}

/** Takes columns from both ends in turn while they fit. One of ellipses stands for the rest. */
function chooseColumns(columns: readonly Fitted[], room: number) {
  const fits = (some: readonly Fitted[]) =>
    some.reduce((total, { narrowest }) => total + narrowest + FRAME, 0) <= room;
  if (columns.length === 1 || fits(columns)) return { columns, count: columns.length };
  const cells = columns[0].cells.map(() => '…');
  const gap = measured({ name: '…', type: '', isNumeric: false, cells });
  const ends = (count: number) => [
    ...columns.slice(0, Math.ceil(count / 2)),
    gap,
    ...columns.slice(columns.length - Math.floor(count / 2)),
  ];
  let count = 1;
  while (fits(ends(count + 1))) count++;
  return { columns: ends(count), count };
}

/** Cuts the widest columns first, until all fit. */
function narrowed(columns: readonly Fitted[], room: number): readonly Fitted[] {
  const cappedAt = (cap: number) =>
    columns.map((column) => ({
      ...column,
      width: Math.min(column.width, Math.max(cap, column.narrowest)),
    }));
  const fits = (some: readonly Fitted[]) =>
    some.reduce((total, { width }) => total + width + FRAME, 0) <= room;
  if (fits(columns)) return columns;
  let cap = room;
  while (cap > 0 && !fits(cappedAt(cap))) cap--;
  return cappedAt(cap);
}
