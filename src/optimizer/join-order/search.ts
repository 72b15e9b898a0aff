/** Finds a cheap join tree: the best of all for a few inputs, and a greedy one for many. */
import { type JoinGraph, JoinLink } from './graph.js';

/** Exhaustive search takes 3^n steps. */
const MAX_EXHAUSTIVE_INPUTS = 10;
/** What putting a row in a hash table costs, where producing a row costs one. */
const BUILD_COST = 2;

export interface JoinTree {
  /** The positions of its inputs. */
  readonly members: readonly number[];
  readonly rowCount: number;
  readonly cost: number;
  /** Absent for a single input. */
  readonly sides?: readonly [JoinTree, JoinTree];
}

export function findJoinTree(graph: JoinGraph): JoinTree {
  const leaves = graph.inputs.map((_, at) => ({
    members: [at],
    rowCount: graph.rowCount([at]),
    cost: 0,
  }));
  const best =
    leaves.length <= MAX_EXHAUSTIVE_INPUTS ? searchExhaustively(graph, leaves) : undefined;
  return best ?? searchGreedily(graph, leaves);
}

/** Without a key, every pair of rows is tested. */
function stepCost(left: JoinTree, right: JoinTree, link: JoinLink): number {
  return link === JoinLink.key
    ? BUILD_COST * Math.min(left.rowCount, right.rowCount)
    : left.rowCount * right.rowCount;
}

/** Dynamic programming over connected sets of inputs, as bit masks. Fails if a cross join is needed. */
function searchExhaustively(graph: JoinGraph, leaves: readonly JoinTree[]): JoinTree | undefined {
  const setCount = 2 ** leaves.length;
  const best = new Array<JoinTree | undefined>(setCount).fill(undefined);
  const [linked, keyed] = [
    neighbourSets(graph, JoinLink.condition),
    neighbourSets(graph, JoinLink.key),
  ];
  leaves.forEach((leaf, at) => (best[1 << at] = leaf));

  for (let set = 3; set < setCount; set++) {
    let sides: [JoinTree, JoinTree] | undefined;
    let lowest = Infinity;
    // The first input always goes left, so each split is seen once, in the written order.
    const others = set & (set - 1);
    for (let part = others; part > 0; part = (part - 1) & others) {
      const [left, right] = [best[set ^ part], best[part]];
      if (!left || !right || !(linked[set ^ part] & part)) continue;
      const cost =
        left.cost +
        right.cost +
        stepCost(left, right, keyed[set ^ part] & part ? JoinLink.key : JoinLink.condition);
      if (cost < lowest) [lowest, sides] = [cost, [left, right]];
    }
    if (!sides) continue;
    const members = [...sides[0].members, ...sides[1].members];
    const rowCount = graph.rowCount(members);
    best[set] = { members, rowCount, cost: lowest + rowCount, sides };
  }
  return best[setCount - 1];
}

/** For each set of inputs, those that have at least this link to one of them. */
function neighbourSets({ links }: JoinGraph, least: JoinLink): Int32Array {
  const sets = new Int32Array(2 ** links.length);
  links.forEach((row, input) => {
    const own = row.reduce<number>(
      (mask, link, other) => (link >= least ? mask | (1 << other) : mask),
      0,
    );
    for (let set = 0; set < 1 << input; set++) sets[set | (1 << input)] = sets[set] | own;
  });
  return sets;
}

/** Repeatedly makes the cheapest join, and a cross join only when no other is left. */
function searchGreedily(graph: JoinGraph, leaves: readonly JoinTree[]): JoinTree {
  let trees = [...leaves];
  let candidates = leaves.flatMap((leaf, at) => linkedJoins(graph, leaves.slice(0, at), leaf));
  while (trees.length > 1) {
    const chosen =
      candidates.length > 0
        ? candidates.reduce((best, candidate) => (candidate.cost < best.cost ? candidate : best))
        : crossSmallest(graph, trees);
    const isUsed = (tree: JoinTree): boolean => chosen.sides.includes(tree);
    trees = trees.filter((tree) => !isUsed(tree));
    candidates = [
      ...candidates.filter(({ sides }) => !sides.some(isUsed)),
      ...linkedJoins(graph, trees, chosen),
    ];
    trees.push(chosen);
  }
  return trees[0];
}

/** A join whose cost is that of its last step alone. */
type Step = Required<JoinTree>;

function stepOf(graph: JoinGraph, first: JoinTree, second: JoinTree, link: JoinLink): Step {
  const sides =
    first.members[0] < second.members[0] ? ([first, second] as const) : ([second, first] as const);
  const members = [...sides[0].members, ...sides[1].members];
  const rowCount = graph.rowCount(members);
  return { members, rowCount, cost: rowCount + stepCost(first, second, link), sides };
}

function linkedJoins(graph: JoinGraph, others: readonly JoinTree[], tree: JoinTree): Step[] {
  const steps: Step[] = [];
  for (const other of others) {
    let link: JoinLink = JoinLink.none;
    for (const first of tree.members) {
      for (const second of other.members)
        if (graph.links[first][second] > link) link = graph.links[first][second];
    }
    if (link !== JoinLink.none) steps.push(stepOf(graph, other, tree, link));
  }
  return steps;
}

function crossSmallest(graph: JoinGraph, trees: readonly JoinTree[]): Step {
  const [first, second] = trees.toSorted((a, b) => a.rowCount - b.rowCount);
  return stepOf(graph, first, second, JoinLink.none);
}
