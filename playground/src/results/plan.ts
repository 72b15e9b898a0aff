import { element } from '../dom.js';

interface PlanNode {
  text: string;
  readonly children: PlanNode[];
}

/** EXPLAIN draws each level of the tree three characters further in. */
const BRANCH = /^(?:[ :] {2})*[+:]- /;

export function showPlan(panel: HTMLElement, text: string | undefined): void {
  panel.replaceChildren(
    text === undefined
      ? element('p', { className: 'empty' }, 'Only a query has a plan.')
      : listOf([parsePlan(text)]),
  );
}

function parsePlan(text: string): PlanNode {
  const [first, ...rest] = text.split('\n');
  const path: PlanNode[] = [{ text: first, children: [] }];
  for (const line of rest) {
    const depth = (BRANCH.exec(line)?.[0].length ?? 0) / 3;
    if (depth === 0 || depth > path.length) {
      // A string in the plan has a line feed.
      path[path.length - 1].text += `\n${line}`;
      continue;
    }
    const node = { text: line.slice(depth * 3), children: [] };
    path[depth - 1].children.push(node);
    path.splice(depth, Infinity, node);
  }
  return path[0];
}

function listOf(nodes: readonly PlanNode[]): HTMLElement {
  const items = nodes.map(({ text, children }) => {
    const [operator, details = ''] = text.split(/ (.*)/s);
    const step = element('div', {}, element('b', {}, operator), element('code', {}, details));
    return element('li', {}, step, ...(children.length > 0 ? [listOf(children)] : []));
  });
  return element('ul', {}, ...items);
}
