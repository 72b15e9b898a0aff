/** Checks the contenders' answers against each other, and times them in turns. */
import { differenceBetween } from './answers.js';
import type { Contender, Trial } from './contender.js';
import type { Query, Rows } from './engine.js';
import { untilIdle } from './idle.js';

export interface Measurement {
  readonly query: string;
  /** The median for each contender, or NaN for one that did not run it. */
  readonly milliseconds: readonly number[];
  readonly faults: readonly string[];
}

export interface Report {
  readonly contenders: readonly string[];
  readonly measurements: readonly Measurement[];
  readonly peakBytes: readonly number[];
}

/** The first contender is Kindling, and every ratio is its time over a peer's. */
export async function compare(
  contenders: readonly Contender[],
  queries: readonly Query[],
  runs: number,
): Promise<Report> {
  const names = contenders.map(({ name }) => name);
  const measurements: Measurement[] = [];
  let peakBytes: number[] = [];
  printRow('query', `${names[0]} ms`, ...names.slice(1).flatMap((name) => [`${name} ms`, 'ratio']));
  // A first pass checks all the answers, and is not timed.
  const checks: Trial[][] = [];
  for (const query of queries) checks.push(await inTurns(contenders, query));
  for (const [index, query] of queries.entries()) {
    const trials = checks[index].map((check) => [check]);
    for (let run = 0; run < runs; run++)
      (await inTurns(contenders, { ...query, check: undefined })).forEach((trial, at) =>
        trials[at].push(trial),
      );
    const milliseconds = trials.map((own) =>
      own[0].rows ? median(own.slice(1).map((trial) => trial.milliseconds)) : NaN,
    );
    const faults = names.flatMap((name, at) => {
      const [[ours], [theirs]] = [trials[0], trials[at]];
      const fault =
        theirs.error ??
        (ours.rows &&
          theirs.rows &&
          differenceBetween(inOrder(ours.rows, query), inOrder(theirs.rows, query)));
      return fault ? [`${name}: ${fault}`] : [];
    });
    const [ours, ...peers] = milliseconds;
    printRow(
      query.name,
      ours.toFixed(1),
      ...peers.flatMap((time) => [time.toFixed(1), ratioText(ours / time)]),
    );
    for (const fault of faults) console.log(`  ${fault}`);
    measurements.push({ query: query.name, milliseconds, faults });
    peakBytes = trials.map((own) => own[runs].peakBytes);
  }
  return { contenders: names, measurements, peakBytes };
}

function inOrder(rows: Rows, { isUnordered }: Query): Rows {
  return isUnordered ? rows.toSorted((a, b) => (a.join() < b.join() ? -1 : 1)) : rows;
}

/** Taking turns makes a slow moment of the machine cost all alike. */
async function inTurns(contenders: readonly Contender[], query: Query): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const contender of contenders) {
    const trial = await contender.run(query);
    trials.push(trial);
    await untilIdle(trial.milliseconds);
  }
  return trials;
}

export function printSummary({ contenders, measurements, peakBytes }: Report): void {
  const row = (title: string, first: string, cells: (peer: number) => [string, string]) =>
    printRow(title, first, ...contenders.slice(1).flatMap((_, at) => cells(at + 1)));
  const ratios = (peer: number) =>
    measurements
      .map(({ milliseconds }) => milliseconds[0] / milliseconds[peer])
      .filter(Number.isFinite);
  const total = (at: number) =>
    measurements.reduce((sum, { milliseconds }) => sum + (milliseconds[at] || 0), 0).toFixed(0);
  const megabytes = (at: number) => (peakBytes[at] / 2 ** 20).toFixed(0);
  console.log();
  row('total', total(0), (peer) => [total(peer), '']);
  row('geometric mean', '', (peer) => ['', ratioText(geometricMean(ratios(peer)))]);
  row('largest', '', (peer) => ['', ratioText(Math.max(...ratios(peer)))]);
  row('peak MB', megabytes(0), (peer) => [
    megabytes(peer),
    ratioText(peakBytes[0] / peakBytes[peer]),
  ]);
  const agreeing = measurements.filter(({ faults }) => faults.length === 0);
  console.log(`\n${agreeing.length} of ${measurements.length} answers agree.`);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b).at(values.length >> 1) ?? NaN;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

function ratioText(ratio: number): string {
  return ratio.toFixed(ratio < 0.1 ? 3 : 2);
}

function printRow(name: string, ...cells: string[]): void {
  console.log(
    name.padEnd(16) + cells.map((cell) => cell.replace('NaN', '-').padStart(15)).join(''),
  );
}
