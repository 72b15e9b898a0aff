/**
 * Draws the ratios in some reports of `npm run bench -- --json` as an SVG.
 * Usage: tsx bench/chart.ts 'TITLE=report.json' ... > chart.svg
 */
import { readFileSync } from 'node:fs';
import { geometricMean, type Report } from './compare.js';

const [LEFT, WIDTH, TOP, ROW_HEIGHT] = [250, 480, 44, 30];
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8];
const INK = '#24292f';

const rows = process.argv.slice(2).map((argument) => {
  const [title, path] = argument.split('=');
  const { measurements } = JSON.parse(readFileSync(path, 'utf8')) as Report;
  const ratios = measurements.map(({ milliseconds: [ours, theirs] }) => ours / theirs);
  return { title, ratios: ratios.filter(Number.isFinite) };
});
const bottom = TOP + rows.length * ROW_HEIGHT;

/** On a logarithmic scale. A ratio beyond it is drawn at its edge. */
function placeOf(ratio: number): string {
  const share = Math.log2(ratio / TICKS[0]) / (TICKS.length - 1);
  return (LEFT + WIDTH * Math.min(1, Math.max(0, share))).toFixed(1);
}

function text(x: number | string, y: number, anchor: string, words: string): string {
  const escaped = words.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${INK}">${escaped}</text>`;
}

const axis = TICKS.flatMap((tick) => [
  `<path d="M${placeOf(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? INK : '#d0d7de'}"/>`,
  text(placeOf(tick), bottom + 18, 'middle', tick < 1 ? `1/${1 / tick}` : String(tick)),
]);

const marks = rows.flatMap(({ title, ratios }, at) => {
  const y = TOP + (at + 0.5) * ROW_HEIGHT;
  const mean = geometricMean(ratios);
  return [
    text(LEFT - 14, y + 4, 'end', title),
    ...ratios.map((ratio) => `<circle cx="${placeOf(ratio)}" cy="${y}" r="4" fill="#0969da66"/>`),
    `<path d="M${placeOf(mean)} ${y - 10}v20" stroke="#bc4c00" stroke-width="3"/>`,
    text(LEFT + WIDTH + 56, y + 4, 'end', mean.toFixed(2)),
  ];
});

const heading =
  "Kindling's time over DuckDB's: a dot for each query, and a bar at the geometric mean";
console.log(
  [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 ${bottom + 32}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(400, 24, 'middle', heading),
    ...axis,
    ...marks,
    '</svg>',
  ].join('\n'),
);
