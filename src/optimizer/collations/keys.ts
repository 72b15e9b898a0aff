import { keyConverter } from '../../functions/collation/keys.js';
import { callFunction } from '../../functions/resolve.js';
import type { Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import type { UserScalar } from '../../syntax/user-function.js';
import { collationsIn, isCollated, traitsOf, withCollation } from '../../types/collation/names.js';
import { type KeyMaker, keyMaker } from '../../types/collation/rules.js';
import type { DataType } from '../../types/data-type.js';

export function usesIcu(type: DataType): boolean {
  return collationsIn(type).some(
    (name) => name !== undefined && traitsOf(name).locale !== undefined,
  );
}

/** Makes the collation keys of one plan. */
export class CollationKeys {
  readonly #makers = new Map<string, KeyMaker>();

  constructor(private readonly settings: Settings) {}

  call(name: string, ...operands: Expression[]): Expression {
    return callFunction(name, operands, { settings: this.settings, now: 0, currentDatabase: '' });
  }

  /** A value whose bytes compare as the expression does under its collations. */
  keyOf(expression: Expression): Expression {
    const { type, nullable } = expression;
    if (!isCollated(type)) return expression;
    if (!usesIcu(type)) return this.call('collation_key', expression);
    // ICU's keys depend on the texts met so far. As a user's function, they stay on one thread.
    const convert = keyConverter(type, (collation) => this.#makerOf(collation));
    const body: ReturnType<UserScalar['bind']>['body'] = (value) =>
      value === null ? null : convert(value);
    const [name, returnType] = ['collation_key', withCollation(type, undefined)];
    const user: UserScalar = {
      kind: 'scalar',
      name,
      returnType,
      deterministic: true,
      bind: () => ({ body }),
    };
    return {
      kind: 'userCall',
      name,
      user,
      body,
      type: returnType,
      nullable,
      arguments: [expression],
    };
  }

  #makerOf(collation: string): KeyMaker {
    const maker = this.#makers.get(collation) ?? keyMaker(collation);
    this.#makers.set(collation, maker);
    return maker;
  }
}
