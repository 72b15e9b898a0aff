import Chart from 'chart.js/auto';
import { counted, element, labelled, select } from '../dom.js';
import type { Result, Row } from '../engine/protocol.js';
import { isNumeric } from '../names.js';
import { type Axes, chartData, defaultAxes } from './chart-data.js';

const COLOURS = [
  '#e8590c',
  '#1c7ed6',
  '#2f9e44',
  '#ae3ec9',
  '#f59f00',
  '#0c8599',
  '#e64980',
  '#868e96',
];
const MOST_BARS = 40;
const MOST_SERIES = 24;
const KINDS = ['bar', 'line'] as const;

let drawn: Chart | undefined;
let redraw = () => {};
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => redraw());

export function showChart(
  panel: HTMLElement,
  { columns, rowCount }: Result,
  rows: readonly Row[],
  grouping?: readonly number[],
): void {
  const first = defaultAxes(columns, rows, grouping);
  if (first.values.length === 0 || rows.length === 0) {
    panel.replaceChildren(element('p', { className: 'empty' }, 'There are no numbers to chart.'));
    return;
  }
  const named = columns.map(({ name }, at) => [String(at), name] as const);
  const isLong = chartData(columns, rows, first).labels.length > MOST_BARS;
  const kind = select(
    KINDS.map((name) => [name, name]),
    isLong ? 'line' : 'bar',
  );
  const x = select([['', 'Row number'], ...named], String(first.x ?? ''));
  const split = select([['', 'Nothing'], ...named], String(first.split ?? ''));
  const boxes = [...columns.keys()]
    .filter((at) => isNumeric(columns[at].type))
    .map((at) => ({
      at,
      box: element('input', { type: 'checkbox', checked: first.values.includes(at) }),
    }));
  const canvas = element('canvas', { role: 'img' });
  const limits = element('small');

  redraw = () => {
    const [xAt, splitAt] = [x, split].map(({ value }) =>
      value === '' ? undefined : Number(value),
    );
    for (const { at, box } of boxes)
      (box.parentElement as HTMLElement).hidden = at === xAt || at === splitAt;
    const values = boxes
      .filter(({ box }) => box.checked && !box.parentElement?.hidden)
      .map(({ at }) => at);
    const axes: Axes = { x: xAt, split: splitAt, values };
    const { labels, series } = chartData(columns, rows, axes);
    const datasets = series.slice(0, MOST_SERIES).map(({ label, data }, order) => ({
      label,
      data: [...data],
      borderColor: COLOURS[order % COLOURS.length],
      backgroundColor: COLOURS[order % COLOURS.length],
      pointRadius: labels.length > MOST_BARS ? 0 : 3,
      borderWidth: kind.value === 'line' ? 2 : 0,
    }));
    limits.textContent = [
      rows.length < rowCount && `The first ${counted(rows.length, 'row')}`,
      series.length > MOST_SERIES && `${MOST_SERIES} of ${series.length} series`,
    ]
      .filter(Boolean)
      .join(', ');
    const title = xAt === undefined ? 'row' : columns[xAt].name;
    const names = datasets.map(({ label }) => label).join(', ');
    canvas.ariaLabel = `A chart of ${names} by ${title}, from ${labels[0]} to ${labels.at(-1)}`;
    drawn?.destroy();
    drawn = new Chart(canvas, {
      type: KINDS[kind.selectedIndex],
      data: { labels, datasets },
      options: optionsFor(panel, title),
    });
  };

  const choices = element(
    'div',
    { className: 'choices', onchange: redraw },
    labelled('Kind', kind),
    labelled('X axis', x),
    labelled('Split by', split),
    element(
      'fieldset',
      { ariaLabel: 'Y axis' },
      element('span', {}, 'Y axis'),
      ...boxes.map(({ at, box }) => element('label', {}, box, columns[at].name)),
    ),
    limits,
  );
  panel.replaceChildren(choices, element('div', { className: 'canvas' }, canvas));
  redraw();
}

function optionsFor(panel: HTMLElement, title: string) {
  const { color } = getComputedStyle(panel);
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    plugins: { legend: { position: 'bottom', labels: { color, boxWidth: 12 } } },
    scales: {
      x: {
        title: { display: true, text: title, color },
        grid: { display: false },
        ticks: { color, maxRotation: 0, autoSkipPadding: 12 },
      },
      y: { grid: { color: '#8882' }, ticks: { color } },
    },
  } as const;
}
