/** What the approximate aggregates load on first use. */
export { countMin } from './count-min.js';
export { addToHistogram, emptyHistogram } from './histogram.js';
export { hyperLogLog } from './hyper-log-log.js';
export { addToSummary, emptySummary, quantilesOf } from './quantile-summary.js';
