import { SparkError } from '../../src/errors/spark-error.js';
import { parseStatement } from '../../src/parser/parse.js';
import { settingsOf } from '../../src/settings/settings.js';

export function parse(sql, config = {}) {
  return parseStatement(sql, settingsOf(Object.entries(config)));
}

/** The error that parsing raises. Anything but a SparkError fails the test. */
export function errorOf(sql, config = {}) {
  try {
    parse(sql, config);
  } catch (error) {
    if (error instanceof SparkError) return error;
    throw error;
  }
  throw new Error(`This parsed: ${sql.slice(0, 200)}`);
}

/** Every node of a kind in a tree, parents first. */
export function nodesOf(tree, kind) {
  if (typeof tree !== 'object' || tree === null) return [];
  const inner = Object.values(tree).flatMap((child) => nodesOf(child, kind));
  return tree.kind === kind ? [tree, ...inner] : inner;
}
