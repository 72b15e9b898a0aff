/** The second opinions that a query's outcome is held against. */
import type { Outcome } from '../src/sqllogic/engine.js';
import { endsOrdered } from '../src/sqllogic/fill.js';
import { type Case, partitionedText, type Settings } from './generate/cases.js';
import { textOf } from './generate/sql.js';
import type { Runner } from './runner.js';
import { isCrash, judge, type Verdict } from './verdict.js';

export interface Check {
  readonly name: string;
  /** Takes only one query in so many, to save time. */
  readonly stride?: number;
  /** `usual` is Kindling's outcome with its default settings. */
  compare(subject: Case, usual: Outcome): Promise<Comparison>;
}

export interface Comparison {
  readonly verdict: Verdict;
  /** The outcome of the side that is more likely to be right. */
  readonly expected: Outcome;
  /** The outcome of `text` under `settings`. */
  readonly actual: Outcome;
  readonly text: string;
  readonly settings: Settings;
}

/** The JVM computes these with the processor's help, and may round them otherwise. */
const INEXACT = /\b(a?(sin|cos|tan)h?|atan2|cot|sec|csc|exp|expm1|power|ln|log\w*|cbrt|hypot)\(/;

export function selfChecks(kindling: Runner): Check[] {
  const hasLarge = ({ tables }: Case) => tables.some(({ rowCount }) => rowCount > 100);
  const smallBatches = (subject: Case) => ({
    'kindling.batchSize': hasLarge(subject) ? '97' : '2',
  });
  const generated = () => ({ 'kindling.codegen': 'always', 'kindling.validatePlans': 'true' });
  const threads = (subject: Case) => ({
    ...smallBatches(subject),
    'kindling.threads': '2',
    'kindling.parallel': 'always',
  });
  const spilling = (subject: Case) => ({
    ...smallBatches(subject),
    'kindling.memoryLimit': hasLarge(subject) ? '16k' : '1',
  });
  return [
    withoutOptimizer(kindling),
    withSettings(kindling, 'generated code', generated),
    {
      ...withSettings(kindling, 'small batches', (subject) => ({
        ...smallBatches(subject),
        ...generated(),
      })),
      stride: 2,
    },
    withSettings(kindling, 'threads', threads),
    { ...withSettings(kindling, 'spilling', spilling), stride: 3 },
    { ...byPartitions(kindling), stride: 4 },
  ];
}

function withSettings(kindling: Runner, name: string, choose: (subject: Case) => Settings): Check {
  return {
    name,
    async compare(subject, expected) {
      const [text, settings] = [textOf(subject.query.sql), choose(subject)];
      const actual = await kindling.run(subject, text, settings);
      const mayFail = !subject.query.readsEveryRow;
      const rules = { ...exactly(text), expectedMayFail: mayFail, actualMayFail: mayFail };
      return { verdict: judge(expected, actual, rules), expected, actual, text, settings };
    },
  };
}

/** The optimizer may remove an expression that fails, but must not expose one that was guarded. */
function withoutOptimizer(kindling: Runner): Check {
  const settings = { 'kindling.optimizer': 'false', 'kindling.codegen': 'false' };
  return {
    name: 'no optimizer',
    async compare(subject, usual) {
      const text = textOf(subject.query.sql);
      const plain = await kindling.run(subject, text, settings);
      const rules = {
        ...exactly(text),
        expectedMayFail: true,
        actualMayFail: !subject.query.readsEveryRow,
      };
      const sides = isCrash(plain)
        ? { expected: usual, actual: plain, settings }
        : { expected: plain, actual: usual, settings: {} };
      return { verdict: judge(sides.expected, sides.actual, rules), text, ...sides };
    },
  };
}

function byPartitions(kindling: Runner): Check {
  const rules = {
    isOrdered: false,
    isApproximate: false,
    expectedMayFail: true,
    actualMayFail: true,
  };
  return {
    name: 'partitions',
    async compare(subject, expected) {
      const text = partitionedText(subject.query);
      const actual = await kindling.run(subject, text);
      const verdict = judge(expected, actual, rules);
      return { verdict, expected, actual, text, settings: {} };
    },
  };
}

export function againstSpark(spark: Runner): Check {
  return {
    name: 'Spark',
    async compare(subject, actual) {
      const text = textOf(subject.query.sql);
      const expected = await spark.run(subject, text);
      const mayFail = !subject.query.readsEveryRow;
      const verdict = judge(expected, actual, {
        isOrdered: endsOrdered(text),
        isApproximate: INEXACT.test(text),
        expectedMayFail: mayFail || isCrash(expected),
        actualMayFail: mayFail,
      });
      return { verdict, expected, actual, text, settings: {} };
    },
  };
}

function exactly(text: string): { isOrdered: boolean; isApproximate: boolean } {
  return { isOrdered: endsOrdered(text), isApproximate: false };
}
