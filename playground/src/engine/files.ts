type ReadOptions = Readonly<Record<string, string | boolean>>;

const CSV = { format: 'csv', header: true, inferSchema: true };
const JSON_LINES = { format: 'json' };

const READS_BY_EXTENSION = new Map<string, ReadOptions>([
  ['csv', CSV],
  ['tsv', { ...CSV, sep: '\t' }],
  ['json', JSON_LINES],
  ['jsonl', JSON_LINES],
  ['ndjson', JSON_LINES],
  ['parquet', { format: 'parquet' }],
  ['orc', { format: 'orc' }],
  ['arrow', { format: 'arrow' }],
  ['feather', { format: 'arrow' }],
]);

const EXTENSION = /\.(\w+?)(\.gz|\.zst)?$/i;

export function readOptionsFor(fileName: string): ReadOptions {
  const options = READS_BY_EXTENSION.get(EXTENSION.exec(fileName)?.[1].toLowerCase() ?? '');
  if (options) return options;
  const known = [...READS_BY_EXTENSION.keys()].map((extension) => `.${extension}`).join(', ');
  throw new Error(`Cannot tell the format of ${fileName}. Its name must end in one of ${known}.`);
}

/** A name that needs no quotes, and that no other table has: `Q1 sales.csv` gives `q1_sales`. */
export function viewNameFor(fileName: string, taken: readonly string[]): string {
  const words = fileName
    .replace(EXTENSION, '')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['data'];
  const stem = words.join('_').replace(/^\d/, '_$&');
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}
