import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery } from '../terms.js';
import { TOKENS } from '../tokens.js';

const JOIN_STRATEGY =
  /^(broadcast(join)?|mapjoin|merge(join)?|shuffle_(merge|hash|replicate_nl))$/i;
const PARTITIONING = /^(coalesce|repartition(_by_range)?|rebalance)$/i;

/** Hints never change a result, so they are only checked. Gives the columns that must resolve. */
export function hintRule(this: SqlParser): Term[] {
  const start = this.CONSUME(TOKENS['/*+']);
  const columns: Term[][] = [];
  this.AT_LEAST_ONE(() => {
    const name = this.SUBRULE(this.identifier);
    const operands: Term[] = [];
    this.OPTION(() => {
      this.CONSUME(TOKENS['(']);
      this.AT_LEAST_ONE_SEP({
        SEP: TOKENS[','],
        DEF: () => operands.push(this.SUBRULE(this.postfixExpression)),
      });
      this.CONSUME(TOKENS[')']);
    });
    this.OPTION2(() => this.CONSUME(TOKENS[',']));
    columns.push(
      this.postponingErrors(() => hintedColumns(name, operands, this.spanFrom(start))) ?? [],
    );
  });
  this.CONSUME(TOKENS['*/']);
  return columns.flat();
}

function hintedColumns(name: string, operands: readonly Term[], span: Span): Term[] {
  if (PARTITIONING.test(name)) return partitionColumns(name.toUpperCase(), operands, span);
  if (JOIN_STRATEGY.test(name) && operands.some((term) => !asName(term))) {
    throw invalidQuery(`The hint ${name.toUpperCase()} takes the names of tables.`, span);
  }
  return [];
}

/** A number of partitions, then columns. Either may be missing. */
function partitionColumns(name: string, operands: readonly Term[], span: Span): Term[] {
  const first = operands.at(0);
  const count = first?.kind === 'literal' && typeof first.value === 'number' ? first.value : null;
  if (count !== null && count <= 0) throw invalidQuery(`${name} needs a count above 0.`, span);
  if (name === 'COALESCE' && (count === null || operands.length > 1)) {
    throw invalidQuery('The hint COALESCE takes just a number of partitions.', span);
  }
  return operands.slice(count === null ? 0 : 1).map((term) => {
    const column = asName(term);
    if (column) return column;
    throw invalidQuery(`The hint ${name} takes a number of partitions, then columns.`, span);
  });
}

function asName(term: Term): Term | undefined {
  if (term.kind === 'name') return term;
  if (term.kind !== 'literal' || typeof term.value !== 'string') return undefined;
  return { kind: 'name', parts: [term.value], span: term.span };
}
