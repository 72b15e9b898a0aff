import { text } from './kinds.js';

/** The patterns by which listings, plans and variables hide secrets. */
export const REDACTION_SETTINGS = {
  'spark.redaction.regex': text('(?i)secret|password|token|access[.]?key|credential'),
  'spark.redaction.string.regex': text(''),
  'spark.sql.redaction.options.regex': text('(?i)url'),
  'spark.sql.redaction.string.regex': { ...text(''), fallbackKey: 'spark.redaction.string.regex' },
};
