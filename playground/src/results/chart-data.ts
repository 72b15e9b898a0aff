/** Which columns a chart draws, and as what. */
import type { Column, Row } from '../engine/protocol.js';
import { isNumeric } from '../names.js';

/** Positions of columns. */
export interface Axes {
  /** None for the numbers of the rows. */
  readonly x?: number;
  /** A series for each value of this column. */
  readonly split?: number;
  readonly values: readonly number[];
}

export interface Series {
  readonly label: string;
  readonly data: readonly (number | null)[];
}

const PERIOD = /^(\w+_)?(year|quarter|month|week|day|hour|date)(\(.*\))?$/i;
const YEAR = /^(19|20)\d\d$/;
const ID = /^(\w+_)?id$/i;

/** `grouping` has the columns that the query groups by, where that is known. */
export function defaultAxes(
  columns: readonly Column[],
  rows: readonly Row[],
  grouping?: readonly number[],
): Axes {
  const positions = [...columns.keys()];
  const isPeriod = (at: number) =>
    /^(date|timestamp)/.test(columns[at].type) ||
    PERIOD.test(columns[at].name) ||
    (rows.length > 1 && rows.every((row) => YEAR.test(row[at] ?? '')));
  const seemsKey = (at: number) =>
    grouping?.includes(at) ?? (isPeriod(at) || ID.test(columns[at].name));
  const found = positions.filter((at) => !isNumeric(columns[at].type) || seemsKey(at));
  const isUnclear = found.length === 0 || found.length === columns.length;
  const numbers = positions.filter((at) => isNumeric(columns[at].type));
  const rest =
    isUnclear && numbers.length === columns.length && columns.length > 1
      ? numbers.slice(1)
      : numbers;
  const values = isUnclear ? rest : numbers.filter((at) => !found.includes(at));
  const keys = positions.filter((at) => !values.includes(at));
  const x = keys.find(isPeriod) ?? keys.at(0);
  const repeats = x !== undefined && new Set(rows.map((row) => row[x])).size < rows.length;
  const split = repeats ? keys.find((at) => at !== x) : undefined;
  return { x, split, values: split === undefined ? values : values.slice(0, 1) };
}

/** Rows are never added up: where two have one place in a series, the label repeats. */
export function chartData(
  columns: readonly Column[],
  rows: readonly Row[],
  { x, split, values }: Axes,
) {
  const places = new Map<string, { label: string; rows: Map<string | null, Row> }>();
  const seen = new Map<string, number>();
  for (const [position, row] of rows.entries()) {
    const label = x === undefined ? String(position + 1) : row[x];
    const group = split === undefined ? null : row[split];
    const pair = JSON.stringify([label, group]);
    seen.set(pair, (seen.get(pair) ?? 0) + 1);
    const key = JSON.stringify([label, seen.get(pair)]);
    const place = places.get(key) ?? { label: label ?? 'NULL', rows: new Map() };
    places.set(key, place);
    place.rows.set(group, row);
  }
  const ordered = [...places.values()];
  const groups = new Set(rows.map((row) => (split === undefined ? null : row[split])));
  const series = [...groups].flatMap((group) =>
    values.map((at): Series => {
      const names = [
        split !== undefined && (group ?? 'NULL'),
        (split === undefined || values.length > 1) && columns[at].name,
      ];
      const cells = ordered.map((place) => place.rows.get(group)?.[at] ?? null);
      return {
        label: names.filter((name) => name !== false).join(' · '),
        data: cells.map((cell) => (cell === null ? null : Number(cell))),
      };
    }),
  );
  return { labels: ordered.map(({ label }) => label), series };
}
