// What every kind of project must be able to do. Each hands in the modules as it loads them.
const TOTALS = [
  { store: 'harbour', total: 999_999_000_000 },
  { store: 'market', total: 1_000_000_000_000 },
];
const MOST_TRIES = 100;

/** Gives what the project then compares with `expected`. */
exports.run = async function run({ SparkSession }, threads) {
  let segments = 0;
  const { Worker } = threads;
  threads.Worker = class extends Worker {
    constructor(...parts) {
      super(...parts);
      this.on('message', (message) => (segments += message.kind === 'message' ? 1 : 0));
    }
  };
  const spark = SparkSession.builder().config('kindling.threads', 2).create();
  const sales = spark.read.parquet('sales.parquet');
  const totals = sales.groupBy('store').sum('qty').toDF('store', 'total').orderBy('store');
  const answers = new Set();
  // A thread that is still starting gets no work.
  for (let tries = 0; segments < 2 && tries < MOST_TRIES; tries++) {
    answers.add(JSON.stringify(await totals.collect()));
  }
  const values = [{ at: new Date(0), bytes: Uint8Array.of(1), map: new Map([['a', 1]]) }];
  await spark.createDataFrame(values).write.parquet('written', { mode: 'overwrite' });
  const outcome = {
    answers: [...answers],
    usedThreads: segments >= 2,
    written: await spark.read.parquet('written').collect(),
    stores: await spark.read.csv('stores.csv', { header: true }).count(),
    sheetRows: await spark.read.format('xlsx').load('shop.xlsx').count(),
  };
  threads.Worker = Worker;
  return { outcome, totals };
};

exports.TOTALS = TOTALS;
exports.expected = {
  answers: [JSON.stringify(TOTALS)],
  usedThreads: true,
  written: [{ at: new Date(0), bytes: Uint8Array.of(1), map: new Map([['a', 1]]) }],
  stores: 2,
  sheetRows: 2,
};
