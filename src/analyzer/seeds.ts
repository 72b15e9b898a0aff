/**
 * Spark draws the seed of `rand()` and its like once for a DataFrame, so that every action sees the
 * same values. Views, functions and column defaults draw anew at each use, and get no seed here.
 */
import { randomSeed } from '../functions/math/random.js';
import { findFunction } from '../functions/registry.js';
import { syntaxNodesIn } from '../syntax/terms.js';

/** Completes freshly parsed syntax, in place, with a seed for each call that could have one. */
export function drawSeeds<Syntax extends object>(syntax: Syntax): Syntax {
  for (const node of syntaxNodesIn(syntax)) {
    if (
      node.kind === 'call' &&
      !node.namedArguments?.length &&
      lacksSeed(node.name.join('.'), node.arguments.length)
    ) {
      Object.assign(node, { seed: randomSeed() });
    }
  }
  return syntax;
}

/** Whether a function takes a seed after so many arguments. */
export function lacksSeed(name: string, argumentCount: number): boolean {
  const next = findFunction(name)?.parameters.at(argumentCount);
  return next?.name === 'seed' && next.optional === true;
}
