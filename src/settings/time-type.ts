import { SparkError } from '../errors/spark-error.js';
import { containsType, type DataType } from '../types/data-type.js';
import { setting, type Settings } from './settings.js';

const KEY = 'spark.sql.timeType.enabled';

export function holdsTime(type: DataType): boolean {
  return containsType(type, isTime);
}

function isTime({ kind }: DataType): boolean {
  return kind === 'time';
}

/** Spark 4.1 keeps TIME behind a switch. */
export function checkTimeAllowed(type: DataType, settings: Settings): void {
  if (!holdsTime(type) || setting(settings, KEY)) return;
  throw new SparkError('UNSUPPORTED_TIME_TYPE', `The TIME type is off. Set ${KEY} to true.`);
}
