import { SparkSession } from '../../src/index.js';

const VIEWS = {
  l: 'SELECT * FROM VALUES (1, 10), (2, 20), (3, NULL), (NULL, 40) AS l(a, b)',
  r: 'SELECT * FROM VALUES (1, 5), (1, 15), (NULL, 40), (4, NULL) AS r(c, d)',
  s: 'SELECT * FROM VALUES (1, 1), (2, 2), (4, 3) AS s(e, f)',
};

/** A session that validates its plans, with three small views. Only `s` has no NULLs. */
export async function sessionWithViews(settings = {}) {
  const builder = SparkSession.builder().config('kindling.validatePlans', 'true');
  for (const [key, value] of Object.entries(settings)) builder.config(key, value);
  const spark = builder.create();
  for (const [name, query] of Object.entries(VIEWS)) {
    await spark.sql(`CREATE TEMPORARY VIEW ${name} AS ${query}`);
  }
  return spark;
}

/** The optimized plan, a node a line, indented by depth and without ids or idle projections. */
export async function planOf(spark, query) {
  const [[text]] = await spark.sql(`EXPLAIN EXTENDED ${query}`).collectArrays();
  const section = text.split(/== Optimized Logical Plan ==\n/)[1].split('\n==')[0];
  const lines = [];
  let hidden = [];
  for (const line of section.trim().split('\n')) {
    const [, branches, node] = /^([ :+-]*)(.*)$/.exec(line.replaceAll(/ ?#\d+/g, ''));
    const depth = branches.length / 3;
    hidden = hidden.filter((level) => level < depth);
    if (/^Project \[(\w+( AS \w+)?(, )?)*\]$/.test(node)) hidden.push(depth);
    else lines.push('  '.repeat(depth - hidden.length) + node);
  }
  return lines.join('\n');
}

/** The text of a template, without the indentation of its first line. */
export function tree([text]) {
  const [, indentation] = /^\n( *)/.exec(text);
  return text.replaceAll(`\n${indentation}`, '\n').trim();
}
