import { SparkError } from '../../errors/spark-error.js';
import { caseWhen, literal } from '../../logical/build.js';
import { sqlText } from '../../logical/sql-text.js';
import { BOOLEAN, STRING, VOID } from '../../types/data-type.js';
import { rewrite, scalar } from '../declaration.js';

const raiseError = scalar({
  names: ['raise_error'],
  parameters: [{ name: 'message', type: STRING }],
  returns: VOID,
  nullable: true,
  acceptsNulls: true,
  doc: 'Fails the query with the condition USER_RAISED_EXCEPTION and the message.',
  examples: [["SELECT if(x > 0, x, raise_error('Not positive')) FROM VALUES (5) t(x)", '5']],
  display: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
  bind: () => (message: string | null) => {
    throw new SparkError('USER_RAISED_EXCEPTION', String(message));
  },
});

const assertTrue = rewrite({
  names: ['assert_true'],
  parameters: [
    { name: 'condition', type: BOOLEAN, strict: true },
    { name: 'message', type: STRING, optional: true },
  ],
  coerce: ({ arguments: [condition, message] }) => [
    condition,
    message ?? literal(`'${sqlText(condition)}' is not true!`, STRING),
  ],
  doc: 'NULL if the condition is true. Otherwise it fails the query, as `raise_error` does.',
  examples: [['assert_true(1 < 2)', 'NULL']],
  rewrite: ({ arguments: [condition, message] }, { call }) =>
    caseWhen([[condition, literal(null, VOID)]], call('raise_error', message)),
});

export const assertionFunctions = [raiseError, assertTrue];
