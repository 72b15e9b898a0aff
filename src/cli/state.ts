import type { SparkSession } from '../dataframe/spark-session.js';
import { type Settings, settingsOf } from '../settings/settings.js';
import type { GivenOptions } from './additions/index.js';
import type { Presentation } from './formats/index.js';

/** What the statements of one run share, and commands such as `.mode` change. */
export interface CommandState {
  readonly spark: SparkSession;
  /** From `--option` and `--sheet`, for the files that SQL names. */
  readonly readOptions: GivenOptions;
  presentation: Presentation;
  showsTime: boolean;
  hasQuit: boolean;
  /** From `.output`: the file that all results are added to. */
  transcript?: string;
  /** From `.once`: the file for the next result. */
  nextFile?: string;
}

export function settingsIn(spark: SparkSession): Settings {
  return settingsOf(Object.entries(spark.conf.getAll()));
}
