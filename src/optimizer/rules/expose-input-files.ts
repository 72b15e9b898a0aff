import { notImplemented } from '../../errors/spark-error.js';
import { define, newColumn } from '../../logical/build.js';
import type { Call, Column, Expression } from '../../logical/expression.js';
import { transformExpression } from '../../logical/expression-tree.js';
import type { LogicalPlan, Scan } from '../../logical/logical.js';
import { inputsOf, mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { type FileFact, hasFiles, withFact } from '../../tables/files/facts.js';
import { extend, select } from '../compose.js';
import type { Rule } from '../rule.js';

const FACTS: Readonly<Record<string, FileFact>> = {
  input_file_name: 'url',
  input_file_block_start: 'start',
  input_file_block_length: 'size',
};

/**
 * Turns `input_file_name()` and its kin into one more partition column of the scan below, and
 * carries that column up to the call.
 */
export const exposeInputFiles: Rule = {
  name: 'expose input files',
  required: true,
  apply: (plan) => transformPlan(plan, replaceCalls),
};

function replaceCalls(node: LogicalPlan): LogicalPlan {
  if (!('input' in node)) return node;
  let { input } = node;
  const columns = new Map<string, Column>();
  const replace = (call: Expression): Expression => {
    if (call.kind !== 'call' || !Object.hasOwn(FACTS, call.name)) return call;
    const known = columns.get(call.name);
    if (known) return known;
    const column = newColumn(call.name, call.type, false);
    input = exposed(input, call, column);
    columns.set(call.name, column);
    return column;
  };
  const changed = mapExpressions(node, (each) => transformExpression(each, replace)) as typeof node;
  return columns.size === 0 ? node : select({ ...changed, input }, outputOf(node));
}

/** The plan, with the call's value for each row in `column`. */
function exposed(plan: LogicalPlan, call: Call, column: Column): LogicalPlan {
  const unknown = () => extend(plan, [{ column, expression: call }]);
  if (!mayReadFiles(plan)) return unknown();
  switch (plan.kind) {
    case 'scan':
      return scanWithFact(plan, FACTS[call.name], column);
    case 'filter':
    case 'generate':
    case 'limit':
    case 'sort':
    case 'window':
      return { ...plan, input: exposed(plan.input, call, column) };
    case 'project':
      return {
        ...plan,
        input: exposed(plan.input, call, column),
        definitions: [...plan.definitions, { column, expression: column }],
      };
    case 'union': {
      const inputs = plan.inputs.map((input) => {
        const own = define(column.name, call).column;
        return select(exposed(input, call, own), [...outputOf(input), own]);
      });
      return { ...plan, inputs, columns: [...plan.columns, column] };
    }
    case 'aggregate':
      return unknown();
    default:
      throw notImplemented(`${call.name}() above a join, or a subquery that is read twice,`);
  }
}

function mayReadFiles(plan: LogicalPlan): boolean {
  if (plan.kind === 'scan') return hasFiles(plan.table);
  return plan.kind === 'reference' || inputsOf(plan).some(mayReadFiles);
}

function scanWithFact(scan: Scan, fact: FileFact, column: Column): Scan {
  return {
    ...scan,
    columns: [...scan.columns, column],
    ordinals: [...scan.ordinals, scan.table.schema.fields.length],
    table: withFact(scan.table, fact, column),
  };
}
