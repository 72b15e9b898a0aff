import { type NameList, namesIn } from './arguments.js';
import type { DataFrame } from './data-frame.js';
import { DataFrameStorage } from './data-frame-storage.js';
import { DataFrameNaFunctions } from './na-functions.js';
import { DataFrameStatFunctions } from './stat-functions.js';

type Na = DataFrameNaFunctions;
type Stat = DataFrameStatFunctions;

const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

/** The part of a DataFrame that deals with missing values and statistics. */
export abstract class DataFrameStatistics extends DataFrameStorage {
  /** The handling of NULL and NaN. */
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this.frame);
  }

  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this.frame);
  }

  /** The count, mean, standard deviation, least and greatest value of numeric and string columns. */
  describe(...columns: NameList): DataFrame {
    return (columns.flat().length > 0 ? this.frame.select(...columns) : this).summary(DESCRIBED);
  }

  /** As `describe`, with the quartiles, or with just these statistics: `'mean'`, `'90%'`, … */
  summary(...statistics: NameList): DataFrame {
    const names = namesIn(statistics);
    return this.derive((input) => ({
      kind: 'summary',
      input,
      statistics: names.length > 0 ? names : SUMMARIZED,
    }));
  }

  /** The same as `na.drop`. */
  dropna(...given: Parameters<Na['drop']>): DataFrame {
    return this.na.drop(...given);
  }

  /** The same as `na.fill`. */
  fillna(...given: Parameters<Na['fill']>): DataFrame {
    return this.na.fill(...given);
  }

  /** The same as `na.replace`. */
  replace(...given: Parameters<Na['replace']>): DataFrame {
    return this.na.replace(...given);
  }

  /** The same as `stat.corr`. */
  corr(...given: Parameters<Stat['corr']>): Promise<number> {
    return this.stat.corr(...given);
  }

  /** The same as `stat.cov`. */
  cov(...given: Parameters<Stat['cov']>): Promise<number> {
    return this.stat.cov(...given);
  }

  /** The same as `stat.approxQuantile`. */
  get approxQuantile(): Stat['approxQuantile'] {
    const { stat } = this;
    return stat.approxQuantile.bind(stat);
  }

  /** The same as `stat.crosstab`. */
  crosstab(...given: Parameters<Stat['crosstab']>): DataFrame {
    return this.stat.crosstab(...given);
  }

  /** The same as `stat.freqItems`. */
  freqItems(...given: Parameters<Stat['freqItems']>): DataFrame {
    return this.stat.freqItems(...given);
  }

  /** The same as `stat.sampleBy`. */
  sampleBy(...given: Parameters<Stat['sampleBy']>): DataFrame {
    return this.stat.sampleBy(...given);
  }

  /**
   * This, as a whole DataFrame.
   * @internal
   */
  abstract get frame(): DataFrame;
}
