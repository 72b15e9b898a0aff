import { didYouMean } from '../../errors/suggest.js';
import type { FunctionDeclaration, Parameter } from '../../functions/declaration.js';
import { allFunctions, findFunction } from '../../functions/registry.js';
import { harmless } from '../controls.js';
import { UsageError } from '../options.js';
import type { Paint } from '../styles.js';

/** The built-in functions that are words, and no operators. */
export function functionNames(): string[] {
  return allFunctions()
    .flatMap(({ names, internal }) => (internal ? [] : names))
    .filter((name) => /^\w+$/.test(name))
    .sort();
}

/** A function's declaration in words. For part of a name, the functions that have it. */
export function functionHelp(topic: string, width: number, paint: Paint): string {
  const name = topic.toLowerCase();
  const declaration = findFunction(name);
  if (declaration && !declaration.internal) return described(name, declaration, width, paint);
  const similar = functionNames().filter((other) => other.includes(name));
  if (similar.length > 0) return `${wrapped(similar.join(', '), width)}\n`;
  throw new UsageError(`There is no function ${topic}.${didYouMean(name, functionNames())}`);
}

function described(
  name: string,
  { names, parameters, doc, examples }: FunctionDeclaration,
  width: number,
  paint: Paint,
): string {
  const heading = /^\w/.test(name) ? `${name}(${parameters.map(parameterText).join(', ')})` : name;
  const others = names.filter((other) => other !== name);
  const also = others.length > 0 ? ` Also ${others.join(', ')}.` : '';
  const shown = examples.map(([sql, result]) => {
    const query = /^SELECT\b/.test(sql) ? sql : `SELECT ${sql}`;
    return `\n  ${harmless(query)};\n${paint('dim', harmless(result).replace(/^/gm, '  '))}\n`;
  });
  return `${paint('bold', heading)}\n${wrapped(doc + also, width)}\n${shown.join('')}`;
}

function parameterText(parameter: Parameter): string {
  const text = parameter.variadic ? `${parameter.name}…` : parameter.name;
  return parameter.optional || parameter.default ? `[${text}]` : text;
}

function wrapped(text: string, width: number): string {
  const lines = text.matchAll(new RegExp(`\\S.{0,${Math.min(width, 100) - 2}}(?= |$)|\\S+`, 'gm'));
  return [...lines].join('\n');
}
