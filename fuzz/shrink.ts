import type { Case } from './generate/cases.js';
import { reductionsOf, textOf } from './generate/sql.js';
import { smallerTables, tablesUsedBy } from './generate/tables.js';

/** Makes a case smaller for as long as it `stillFails`, asking at most `attempts` times. */
export async function shrink(
  subject: Case,
  stillFails: (candidate: Case) => Promise<boolean>,
  attempts: number,
): Promise<Case> {
  const tried = new Set<string>();
  const keyOf = ({ query, tables }: Case) =>
    JSON.stringify([textOf(query.sql), textOf(query.predicate), tables]);
  // After a step works, the search goes on from the same place: the steps before it just failed.
  let resumeAt = 0;
  for (let hasShrunk = false; tried.size < attempts;) {
    let position = -1;
    let smaller: Case | undefined;
    for (const candidate of smallerCases(subject)) {
      if (++position < resumeAt || tried.has(keyOf(candidate))) continue;
      if (tried.add(keyOf(candidate)).size > attempts) break;
      if (!(await stillFails(candidate))) continue;
      smaller = candidate;
      break;
    }
    if (!smaller && !hasShrunk) break;
    hasShrunk = smaller !== undefined;
    resumeAt = smaller ? position : 0;
    subject = smaller ?? subject;
  }
  return subject;
}

function* smallerCases(subject: Case): Generator<Case> {
  const { query, tables } = subject;
  for (const sql of reductionsOf(query.sql)) yield { ...subject, query: { ...query, sql } };
  const used = tablesUsedBy(textOf(query.sql), tables);
  yield { ...subject, tables: used };
  for (const [at, table] of used.entries()) {
    for (const smaller of smallerTables(table))
      yield { ...subject, tables: used.with(at, smaller) };
  }
  for (const predicate of reductionsOf(query.predicate)) {
    yield { ...subject, query: { ...query, predicate } };
  }
}
