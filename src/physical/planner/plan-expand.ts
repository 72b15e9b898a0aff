/** The steps that make several rows of each. */
import { calledDeclaration } from '../../functions/bind.js';
import { ignoresOrder } from '../../optimizer/properties.js';
import type { Expression } from '../../logical/expression.js';
import type { Aggregate, Expand, Generate } from '../../logical/logical.js';
import { isRepeatable } from '../repeatable.js';
import type { Stream } from '../plan.js';
import { type Needed, neededPositions, prepare, through } from './streams.js';

/** Each element of a listed array gets a loop of its own. */
const MOST_LISTED_ELEMENTS = 16;

/** `above` is the aggregate that takes the rows, if one does. */
export function planExpand(
  expand: Pick<Expand, 'columns' | 'projections'>,
  input: Stream,
  above: Aggregate | undefined,
): Stream {
  const { columns, projections } = expand;
  const interleaves = !above || showsOrder(above, expand);
  return through(
    input,
    { kind: 'project', input: input.columns, projections, interleaves },
    columns,
  );
}

/** It does not where a key is a number that tells the projections apart, as with grouping sets. */
function showsOrder(
  { keys, aggregates }: Aggregate,
  { columns, projections }: Pick<Expand, 'columns' | 'projections'>,
): boolean {
  const separates = (key: Expression) => {
    const at = columns.findIndex(({ id }) => key.kind === 'column' && key.id === id);
    const cells = projections.map((list) => (at < 0 ? undefined : list[at]));
    const values = cells.map((cell) => (cell?.kind === 'literal' ? cell.value : null));
    return new Set(values.filter((value) => typeof value === 'number')).size === cells.length;
  };
  return (
    !aggregates.every(({ expression }) => ignoresOrder(expression)) &&
    !keys.some(({ expression }) => separates(expression))
  );
}

export function planGenerate(
  { generator, columns, outer }: Generate,
  input: Stream,
  needed: Needed,
  above: Aggregate | undefined,
): Stream {
  const elements = listedElements(generator);
  if (elements) {
    const kept = neededPositions(input.columns, needed).map((at) => input.columns[at]);
    const projections = elements.map((element) => [...kept, element]);
    return planExpand({ columns: [...kept, ...columns], projections }, input, above);
  }
  const { stream, positionOf } = prepare(input, needed, generator.arguments);
  const kept = neededPositions(stream.columns, needed);
  return through(
    stream,
    { kind: 'generate', generator, arguments: generator.arguments.map(positionOf), kept, outer },
    [...kept.map((position) => stream.columns[position]), ...columns],
  );
}

/** `explode(array(a, b))` is a row for `a` and one for `b`, and needs no array. */
function listedElements(generator: Generate['generator']): readonly Expression[] | undefined {
  if (!calledDeclaration(generator, 'generator').yieldsElements) return undefined;
  const [array] = generator.arguments;
  if (array.kind !== 'call' || array.name !== 'array' || !isRepeatable(array)) return undefined;
  const count = array.arguments.length;
  return count > 0 && count <= MOST_LISTED_ELEMENTS ? array.arguments : undefined;
}
