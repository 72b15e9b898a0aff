import { compare } from '../../logical/build.js';
import type { ColumnProfile } from '../../logical/estimate.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn, fingerprint } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { estimateRowCount, profileOver, selectivityOver, unfilteredRowCount } from '../estimate.js';
import { compositeDomain, joinDomain } from '../estimation/profile.js';

/** How two inputs can be joined, from worst to best. */
export const JoinLink = { none: 0, condition: 1, key: 2 } as const;
export type JoinLink = (typeof JoinLink)[keyof typeof JoinLink];

/** An expression over one input. */
interface Key {
  readonly input: number;
  readonly expression: Expression;
  readonly profile: ColumnProfile;
}

/** A condition that is not an equality of keys. */
interface Residual {
  readonly inputs: readonly number[];
  readonly condition: Expression;
  readonly selectivity: number;
}

/**
 * The inputs of an inner join, by position, and the conditions between them. Equalities are held
 * as classes of equal keys, so `a.x = b.x AND b.x = c.x` also lets `a` join `c`.
 */
export class JoinGraph {
  /** For each pair of inputs. */
  readonly links: JoinLink[][];
  readonly #owners = new Map<number, number>();
  /** Each is sorted by the number of distinct values. */
  readonly #classes: readonly (readonly Key[])[];
  readonly #residuals: Residual[] = [];
  /** For each input, the earlier ones that share several keys with it. */
  readonly #composites: { partner: number; correction: number }[][];

  constructor(
    readonly inputs: readonly LogicalPlan[],
    conjuncts: readonly Expression[],
  ) {
    inputs.forEach((input, at) => outputOf(input).forEach(({ id }) => this.#owners.set(id, at)));
    this.links = inputs.map(() => inputs.map((): JoinLink => JoinLink.none));
    this.#classes = this.#classify(conjuncts);
    for (const keys of this.#classes)
      this.#link(
        keys.map(({ input }) => input),
        JoinLink.key,
      );
    this.#composites = this.#findComposites();
  }

  /** The estimated size of the join of these inputs, which does not depend on their order. */
  rowCount(members: readonly number[]): number {
    const isMember = new Uint8Array(this.inputs.length);
    for (const member of members) isMember[member] = 1;
    // Logarithms, because the product of many inputs' sizes overflows before it is divided.
    let size = 0;
    for (const member of members) {
      let correction = 1;
      for (const composite of this.#composites[member]) {
        if (isMember[composite.partner]) correction = Math.max(correction, composite.correction);
      }
      size += Math.log(estimateRowCount(this.inputs[member]) * correction);
    }
    for (const keys of this.#classes) {
      let first: Key | undefined;
      for (const key of keys) {
        if (!isMember[key.input]) continue;
        if (first) size -= Math.log(joinDomain(first.profile, key.profile));
        else first = key;
      }
    }
    for (const { inputs, selectivity } of this.#residuals) {
      if (inputs.every((input) => isMember[input])) size += Math.log(selectivity);
    }
    return Math.min(Math.max(1, Math.exp(size)), Number.MAX_SAFE_INTEGER);
  }

  /** The conditions that one input must meet alone. */
  conditionsOn(input: number): Expression[] {
    const equalities = this.#classes.flatMap((keys) => {
      const [first, ...others] = keys.filter((key) => key.input === input);
      return others.map(({ expression }) => compare('=', first.expression, expression));
    });
    const local = this.#residuals.filter(({ inputs }) => inputs.every((other) => other === input));
    return [...equalities, ...local.map(({ condition }) => condition)];
  }

  /** The conditions that can first be tested when these two sets of inputs meet. */
  conditionsBetween(left: readonly number[], right: readonly number[]): Expression[] {
    const [inLeft, inRight] = [new Set(left), new Set(right)];
    const equalities = this.#classes.flatMap((keys) => {
      const [first, second] = [this.#keyOfLargest(keys, inLeft), this.#keyOfLargest(keys, inRight)];
      return first && second ? [compare('=', first.expression, second.expression)] : [];
    });
    const spanning = this.#residuals.filter(
      ({ inputs }) =>
        inputs.every((input) => inLeft.has(input) || inRight.has(input)) &&
        inputs.some((input) => inLeft.has(input)) &&
        inputs.some((input) => inRight.has(input)),
    );
    return [...equalities, ...spanning.map(({ condition }) => condition)];
  }

  /** Any key would do, but a run-time filter saves most on the largest input. */
  #keyOfLargest(keys: readonly Key[], members: ReadonlySet<number>): Key | undefined {
    const size = ({ input }: Key): number => estimateRowCount(this.inputs[input]);
    return keys
      .filter(({ input }) => members.has(input))
      .sort((a, b) => size(b) - size(a))
      .at(0);
  }

  #inputsReadBy(expression: Expression): number[] {
    return [...new Set(columnsIn([expression]).flatMap(({ id }) => this.#owners.get(id) ?? []))];
  }

  #link(inputs: readonly number[], link: JoinLink): void {
    for (const first of inputs) {
      for (const second of inputs) {
        if (first !== second && this.links[first][second] < link) this.links[first][second] = link;
      }
    }
  }

  #classify(conjuncts: readonly Expression[]): Key[][] {
    const classOf = new Map<string, Key[]>();
    const find = (expression: Expression, input: number): Key[] => {
      const name = fingerprint(expression);
      const keys = classOf.get(name) ?? [
        { input, expression, profile: profileOver([this.inputs[input]], expression) },
      ];
      classOf.set(name, keys);
      return keys;
    };
    for (const condition of conjuncts) {
      const operator = condition.kind === 'comparison' ? condition.operator : undefined;
      const sides = condition.arguments.map((operand) => this.#inputsReadBy(operand));
      const isKeyed =
        sides.length === 2 &&
        sides.every(({ length }) => length === 1) &&
        sides[0][0] !== sides[1][0];
      if (!isKeyed || operator !== '=') {
        this.#addResidual(
          condition,
          isKeyed && operator === '<=>' ? JoinLink.key : JoinLink.condition,
        );
        continue;
      }
      const [kept, merged] = condition.arguments.map((operand, at) => find(operand, sides[at][0]));
      if (kept === merged) continue;
      kept.push(...merged);
      for (const { expression } of merged) classOf.set(fingerprint(expression), kept);
    }
    return [...new Set(classOf.values())].map((keys) =>
      keys.sort((a, b) => a.profile.distinct - b.profile.distinct),
    );
  }

  #addResidual(condition: Expression, link: JoinLink): void {
    const inputs = this.#inputsReadBy(condition);
    const selectivity = selectivityOver(
      inputs.map((input) => this.inputs[input]),
      condition,
    );
    this.#residuals.push({ inputs, condition, selectivity });
    if (inputs.length === 2) this.#link(inputs, link);
  }

  /** Dividing by each key's domain in turn takes them for independent; corrections undo that. */
  #findComposites(): { partner: number; correction: number }[][] {
    const keysOf = this.inputs.map(() => new Map<readonly Key[], Key>());
    for (const keys of this.#classes) for (const key of keys) keysOf[key.input].set(keys, key);
    return keysOf.map((own, input) =>
      keysOf.slice(0, own.size > 1 ? input : 0).flatMap((theirs, partner) => {
        if (this.links[input][partner] !== JoinLink.key) return [];
        const domains = [...own].flatMap(([keys, key]) => {
          const other = theirs.get(keys);
          return other ? [joinDomain(key.profile, other.profile)] : [];
        });
        if (domains.length < 2) return [];
        const smallerTable = Math.min(
          ...[input, partner].map((at) => unfilteredRowCount(this.inputs[at])),
        );
        return [
          {
            partner,
            correction: compositeDomain(domains, Infinity) / compositeDomain(domains, smallerTable),
          },
        ];
      }),
    );
  }
}
