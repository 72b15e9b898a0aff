/** When a file may be read otherwise than by Spark's defaults, and how the user hears of that. */
import { shownPath } from '../../errors/secrets.js';
import { parseModeOf } from '../../functions/records/malformed.js';
import { warn } from '../../platform/index.js';
import { setting } from '../../settings/settings.js';
import { nameOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { ReadContext } from '../format.js';

/** Something that a file showed, or left open, where an option was unset. */
export interface Remark {
  /** The option that settles the matter. */
  readonly option: string;
  /** The value of that option with which Spark reads the same, if there is one. */
  readonly value?: string;
  /** A clause that can follow "In data.csv,". */
  readonly text: string;
}

export interface FileRemarks {
  readonly file: DataFile;
  readonly remarks: readonly Remark[];
}

const PART_FILE = /^part-([mr]-)?\d{5,}\b/;

export function detects(context: ReadContext): boolean {
  return setting(context.settings, 'kindling.csv.detect') && parseModeOf(context) !== 'FAILFAST';
}

/** Spark or Kindling wrote it, so it has no title, and its cells mean what Spark takes them for. */
export function isPartFile({ path }: DataFile): boolean {
  return PART_FILE.test(nameOf(path));
}

/** Remarks with the same key tell the user the same. */
export function keyOfRemark({ option, value }: Remark): string {
  return value === undefined ? option : `${option}='${value.replace('\t', '\\t')}'`;
}

/** One warning, which makes each remark of the first file that gave rise to it. */
export function warnOfRemarks(all: readonly FileRemarks[]): void {
  const made = new Map<string, Remark>();
  const sentences: string[] = [];
  for (const { file, remarks } of all) {
    const texts: string[] = [];
    for (const remark of remarks) {
      if (made.has(keyOfRemark(remark))) continue;
      made.set(keyOfRemark(remark), remark);
      texts.push(remark.text);
    }
    if (texts.length > 0) sentences.push(`In ${shownPath(file.path)}, ${texts.join('; ')}.`);
  }
  const options = [...made].filter(([, { value }]) => value !== undefined).map(([key]) => key);
  if (options.length > 0) sentences.push(`Spark needs ${options.join(', ')} to read the same.`);
  if (sentences.length > 0) warn(sentences.join(' '));
}
