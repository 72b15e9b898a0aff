import { expect, test, vi } from 'vitest';
import { loadCustomers } from '../../examples/delta/customers.js';
import { newSession } from '../session/support.js';

vi.mock('kindling-sql', () => import('../../src/index.js'));

// The cluster that the examples also run on has no Delta Lake.
const embeddedTest = test.skipIf(process.env.SPARK_REMOTE);

embeddedTest(
  'the dimension keeps each version of a customer, however often a file is loaded',
  async () => {
    const spark = newSession();
    for (const day of ['monday', 'tuesday', 'tuesday', 'monday']) {
      await loadCustomers(spark, `examples/delta/${day}.jsonl`);
    }
    expect(await spark.table('customers').orderBy('id', 'valid_from').collectStrings()).toEqual([
      ['1', 'Ada', 'London', '2024-06-03 09:00:00', '2024-06-04 12:00:00'],
      ['1', 'Ada', 'Turin', '2024-06-04 12:00:00', 'NULL'],
      ['2', 'Grace', 'New York', '2024-06-03 10:00:00', 'NULL'],
      ['3', 'Edsger', 'NULL', '2024-06-04 11:00:00', 'NULL'],
    ]);
    expect(await spark.sql('DESCRIBE HISTORY customers').count()).toBe(3);
  },
);
