/** Runs the queries of seeds through checks, and keeps the score. */
import type { Outcome } from '../src/sqllogic/engine.js';
import type { Check, Comparison } from './checks.js';
import { type Case, casesOf } from './generate/cases.js';
import type { Context } from './generate/scope.js';
import { textOf } from './generate/sql.js';
import { sltCase } from './report.js';
import type { Runner } from './runner.js';
import { shrink } from './shrink.js';
import type { Verdict } from './verdict.js';

export interface CampaignOptions {
  readonly kindling: Runner;
  readonly checks: readonly Check[];
  readonly functions: Context['functions'];
  /** The most runs to spend on shrinking one difference. */
  readonly shrinkAttempts: number;
  /** Also reports the errors that only one side met, and that would be excused. */
  readonly isStrict?: boolean;
  /** Gives each query one check, taking them in turn. */
  readonly checksOnce?: boolean;
}

export class Campaign {
  queries = 0;
  /** How many of the queries gave at least one row. */
  withRows = 0;
  /** How many failed, by condition. */
  readonly errors = new Map<string, number>();
  readonly verdicts: Record<string, Record<Verdict['kind'], number>> = {};

  constructor(private readonly options: CampaignOptions) {
    for (const { name } of options.checks) {
      this.verdicts[name] = { same: 0, bothFail: 0, excused: 0, different: 0 };
    }
  }

  /** Gives an `.slt` case for each query of the seed that fails a check. */
  async runSeed(seed: number): Promise<string[]> {
    const findings: string[] = [];
    for (const [index, subject] of casesOf(seed, this.options.functions).entries()) {
      const usual = await this.#runAsUsual(subject);
      this.#count(usual);
      for (const check of this.#checksOf(index)) {
        const comparison = await check.compare(subject, usual);
        const { verdict } = comparison;
        this.verdicts[check.name][verdict.kind]++;
        const isReported =
          verdict.kind === 'different' || (verdict.kind === 'excused' && this.options.isStrict);
        if (!isReported) continue;
        const title = `Seed ${seed}, query ${index}, check "${check.name}": ${verdict.symptom}`;
        findings.push(sltCase(title, ...(await this.#shrink(subject, check, comparison))));
        break;
      }
    }
    return findings;
  }

  #checksOf(index: number): Check[] {
    const { checks, checksOnce } = this.options;
    if (checksOnce) return [checks[index % checks.length]];
    return checks.filter(({ stride = 1 }) => index % stride === 0);
  }

  #runAsUsual(subject: Case): Promise<Outcome> {
    return this.options.kindling.run(subject, textOf(subject.query.sql));
  }

  #count(outcome: Outcome): void {
    this.queries++;
    if (outcome.kind === 'failure') {
      const { condition = 'unnamed' } = outcome;
      this.errors.set(condition, (this.errors.get(condition) ?? 0) + 1);
    } else if (outcome.rows.length > 0) {
      this.withRows++;
    }
  }

  async #shrink(subject: Case, check: Check, first: Comparison): Promise<[Case, Comparison]> {
    const symptomOf = ({ verdict }: Comparison) =>
      'symptom' in verdict && `${verdict.kind} ${verdict.symptom}`;
    let last = first;
    const stillFails = async (candidate: Case) => {
      const usual = await this.#runAsUsual(candidate);
      if (usual.kind === 'failure' && usual.condition?.startsWith('UNRESOLVED')) return false;
      const comparison = await check.compare(candidate, usual);
      if (symptomOf(comparison) !== symptomOf(first)) return false;
      last = comparison;
      return true;
    };
    return [await shrink(subject, stillFails, this.options.shrinkAttempts), last];
  }
}
