/** Finds the fields that a plan reads of each nested column, so that scans can leave out the rest. */
import { calledDeclaration } from '../../functions/bind.js';
import { childrenOf } from '../../logical/expression-tree.js';
import type { Call, Column, Expression, Lambda } from '../../logical/expression.js';
import { type FieldUse, mergeUses, NO_FIELDS } from '../../logical/field-use.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf, outputOf } from '../../logical/plan-tree.js';

/** Functions whose result is one item of their first argument, or some of them. */
const PICK_ITEMS = new Set(['array_item', 'get', 'element_at', 'try_element_at', 'map_value']);
const COUNT_ITEMS = new Set(['size', 'cardinality', 'array_size']);
/** Functions that read an array only through a lambda: its position, and that of the element in it. */
const THROUGH_LAMBDA = new Map([
  ...['transform', 'filter', 'exists', 'forall'].map((name) => [name, [1, 0]] as const),
  ...['aggregate', 'reduce'].map((name) => [name, [2, 1]] as const),
] as [string, readonly [lambda: number, parameter: number]][]);

export class FieldUses {
  readonly #uses = new Map<number, FieldUse>();

  /** A node is visited after all that read its columns. */
  constructor(root: LogicalPlan) {
    this.#useAll(outputOf(root));
    for (const pending = [root]; pending.length > 0;) {
      const node = pending.pop() as LogicalPlan;
      this.#visit(node);
      for (const input of inputsOf(node)) pending.push(input);
    }
  }

  of({ id }: Column): FieldUse {
    return this.#uses.get(id) ?? NO_FIELDS;
  }

  #visit(node: LogicalPlan): void {
    switch (node.kind) {
      case 'project':
        for (const { column, expression } of node.definitions)
          this.#use(expression, this.of(column));
        return;
      case 'generate': {
        const { generator, columns } = node;
        const { yieldsElements } = calledDeclaration(generator, 'generator');
        if (!yieldsElements || columns.length > 1) return this.#useAll(generator.arguments);
        return this.#use(generator.arguments[0], this.of(columns[0]));
      }
      case 'union':
        for (const input of node.inputs)
          outputOf(input).forEach((column, at) => this.#use(column, this.of(node.columns[at])));
        return;
      case 'share':
        return this.#useAll(outputOf(node.definition));
      case 'recursion':
      case 'setOperation':
        return this.#useAll(inputsOf(node).flatMap(outputOf));
      default:
        return this.#useAll(expressionsOf(node));
    }
  }

  #useAll(expressions: readonly Expression[]): void {
    for (const expression of expressions) this.#use(expression, 'all');
  }

  #use(node: Expression, use: FieldUse): void {
    const [first] = node.arguments;
    if (node.kind === 'column') this.#uses.set(node.id, mergeUses(this.of(node), use));
    else if (node.kind === 'field') this.#use(first, new Map([[node.index, use]]));
    else if (node.kind === 'isNull') this.#use(first, NO_FIELDS);
    else if (node.kind === 'call' && first) this.#useCall(node, use);
    else this.#useAll(childrenOf(node));
  }

  #useCall({ name, arguments: operands }: Call, use: FieldUse): void {
    const [collection, ...others] = operands;
    this.#useAll(others);
    const places = THROUGH_LAMBDA.get(name);
    if (places) {
      const [lambda, parameter] = places;
      const inLambda = this.of((operands[lambda] as Lambda).parameters[parameter]);
      this.#use(collection, name === 'filter' ? mergeUses(inLambda, use) : inLambda);
    } else if (name === 'array_field' && others[0].kind === 'literal') {
      this.#use(collection, new Map([[Number(others[0].value), use]]));
    } else {
      this.#use(collection, COUNT_ITEMS.has(name) ? NO_FIELDS : PICK_ITEMS.has(name) ? use : 'all');
    }
  }
}
