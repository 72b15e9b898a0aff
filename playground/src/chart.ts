import Chart from 'chart.js/auto';
import { counted, element } from './dom.js';
import type { Result, Row } from './engine/protocol.js';
import { isNumeric } from './names.js';

const COLOURS = ['#e8590c', '#1c7ed6', '#2f9e44', '#9c36b5', '#f59f00', '#0c8599', '#868e96'];
const MOST_BARS = 40;
const KINDS = ['bar', 'line'] as const;

let drawn: Chart | undefined;

/** A series for each numeric column, against the other columns, or else against the first. */
export function showChart(panel: HTMLElement, { columns, rowCount }: Result, rows: readonly Row[]) {
  const positions = [...columns.keys()];
  const others = positions.filter((at) => !isNumeric(columns[at].type));
  const keys = others.length > 0 || columns.length === 1 ? others : [0];
  const series = positions.filter((at) => !keys.includes(at));
  if (series.length === 0 || rows.length === 0) {
    panel.replaceChildren(element('p', { className: 'empty' }, 'There are no numbers to chart.'));
    return;
  }
  const labels = rows.map((row, position) =>
    keys.length > 0 ? keys.map((at) => row[at] ?? 'NULL').join(' · ') : String(position + 1),
  );
  const canvas = element('canvas', { role: 'img', ariaLabel: 'A chart of the result' });
  const kind = element(
    'select',
    { ariaLabel: 'Kind of chart' },
    ...KINDS.map((name) => new Option(name)),
  );
  const boxes = series.map((_, order) =>
    element('input', { type: 'checkbox', checked: order < COLOURS.length }),
  );
  const colourOf = (order: number) => COLOURS[order % COLOURS.length];
  const draw = () => {
    const datasets = series.map((at, order) => ({
      label: columns[at].name,
      data: rows.map((row) => (row[at] === null ? null : Number(row[at]))),
      hidden: !boxes[order].checked,
      borderColor: colourOf(order),
      backgroundColor: colourOf(order),
      pointRadius: rows.length > MOST_BARS ? 0 : 3,
      borderWidth: kind.value === 'line' ? 2 : 0,
    }));
    drawn?.destroy();
    drawn = new Chart(canvas, {
      type: KINDS[kind.selectedIndex],
      data: { labels, datasets },
      options: optionsFor(panel),
    });
  };
  const choices = boxes.map((box, order) => {
    box.style.accentColor = colourOf(order);
    return element('label', {}, box, columns[series[order]].name);
  });
  const limit = rows.length < rowCount ? `The first ${counted(rows.length, 'row')}` : '';
  kind.value = rows.length > MOST_BARS ? 'line' : 'bar';
  panel.replaceChildren(
    element(
      'div',
      { className: 'choices', onchange: draw },
      kind,
      ...choices,
      element('small', {}, limit),
    ),
    element('div', { className: 'canvas' }, canvas),
  );
  draw();
}

function optionsFor(panel: HTMLElement) {
  const ticks = { color: getComputedStyle(panel).color };
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    plugins: { legend: { display: false } },
    scales: {
      x: { grid: { display: false }, ticks: { ...ticks, maxRotation: 0, autoSkipPadding: 12 } },
      y: { grid: { color: '#8882' }, ticks },
    },
  } as const;
}
