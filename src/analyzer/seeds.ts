/**
 * Spark draws the seed of `rand()` and its like once for a DataFrame, so that every action sees the
 * same values. Views, functions and column defaults draw anew at each use, and get no seed here.
 */
import type { FunctionDeclaration } from '../functions/declaration.js';
import { randomSeed } from '../functions/math/random.js';
import { findFunction } from '../functions/registry.js';
import { literal } from '../logical/build.js';
import type { Expression } from '../logical/expression.js';
import type { CallTerm, Term } from '../syntax/expression.js';
import { BIGINT } from '../types/data-type.js';

const DRAWN = new WeakMap<CallTerm, number>();

/** Draws a seed for each call in freshly parsed syntax that could have one. */
export function drawSeeds<Syntax extends object>(syntax: Syntax): Syntax {
  const pending: object[] = [syntax];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const term = node as Term;
    if (term.kind === 'literal' || term.kind === 'name') continue;
    if (term.kind === 'call' && lacksSeed(term, findFunction(term.name.join('.')))) {
      DRAWN.set(term, randomSeed());
    }
    for (const part of (Array.isArray(node) ? node : Object.values(node)) as unknown[]) {
      if (typeof part === 'object' && part !== null && part !== term.span) pending.push(part);
    }
  }
  return syntax;
}

function lacksSeed(call: CallTerm, declaration: FunctionDeclaration | undefined): boolean {
  const next = declaration?.parameters.at(call.arguments.length);
  return next?.name === 'seed' && next.optional === true && !call.namedArguments?.length;
}

export function drawnSeedOf(call: CallTerm): Expression | undefined {
  const seed = DRAWN.get(call);
  return seed === undefined ? undefined : literal(seed, BIGINT);
}
