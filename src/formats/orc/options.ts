/**
 * Spark hands a read's options, and the session's settings, to the ORC library. Those not named
 * here are for writing, or change only speed, or are ones that Spark sets over the user's.
 */
import { OptionReader, type RecordContext } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';

export interface OrcOptions {
  readonly mergesSchemas: boolean;
  /** Whether columns go by position even where the file has names for them. */
  readonly forcesPositions: boolean;
  /** Where columns go by position, for how many levels of nesting they do. */
  readonly positionalLevels: number;
  /** The calendar of a file that does not name its own. */
  readonly isProlepticByDefault: boolean;
}

/** What is not built, with the values that change nothing. Some options also have a name in Hive. */
const REFUSED = {
  'orc.proleptic.gregorian': ['false'],
  'orc.skip.corrupt.data': ['false'],
  'hive.exec.orc.skip.corrupt.data': ['false'],
  'orc.tolerate.missing.schema': ['true'],
  'hive.exec.orc.tolerate.missing.schema': ['true'],
  'orc.max.file.length': [],
  'orc.kryo.sarg': [],
  'orc.filter.plugin': ['false'],
};

export function orcOptionsOf({ options, settings }: RecordContext): OrcOptions {
  /** An option wins over the setting of its name, and that over the one after `spark.hadoop.`. */
  const holderOf = (name: string): OptionReader => {
    const { values } = settings;
    const text = options.text(name) ?? values.get(name) ?? values.get(`spark.hadoop.${name}`);
    return new OptionReader(text === undefined ? {} : { [name]: text });
  };
  const flag = (name: string) => holderOf(name).flag(name) ?? false;
  const integer = (name: string) => holderOf(name).integer(name);
  for (const [name, values] of Object.entries(REFUSED)) holderOf(name).refuse({ [name]: values });
  return {
    mergesSchemas: options.flag('mergeSchema') ?? setting(settings, 'spark.sql.orc.mergeSchema'),
    forcesPositions: flag('orc.force.positional.evolution'),
    positionalLevels: integer('orc.force.positional.evolution.level') ?? 1,
    isProlepticByDefault: flag('orc.proleptic.gregorian.default'),
  };
}
