import {
  type FileOptions,
  optionsForName,
  stemOf,
  whyUnreadable,
} from '../../../src/formats/extensions.js';

export function readOptionsFor(fileName: string): FileOptions {
  const options = optionsForName(fileName);
  if (options) return options;
  throw new Error(`Cannot tell the format of ${fileName}: ${whyUnreadable(fileName)}.`);
}

/** A name that needs no quotes, and that no other table has: `Q1 sales.csv` gives `q1_sales`. */
export function viewNameFor(fileName: string, taken: readonly string[]): string {
  const words = stemOf(fileName)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['data'];
  const stem = words.join('_').replace(/^\d/, '_$&');
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}
