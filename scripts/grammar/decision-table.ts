/** Writes down Chevrotain's lookahead for each decision, in the form that `parser/decisions.ts` reads. */
import * as chevrotain from 'chevrotain';
import { type Branch, type Decision, EMPTY } from '../../src/parser/decisions.js';
import { RULES } from '../../src/parser/rules/index.js';
import { Recorder } from './recorder.js';

export function decisionTable(): string {
  const starts = new Map([[EMPTY, 0]]);

  function placeOf(paths: readonly chevrotain.TokenType[][]): number {
    const names = paths.map(([type]) => (type === chevrotain.EOF ? 'end' : (type?.name ?? EMPTY)));
    const text = [...new Set(names)].join(' ');
    if (!starts.has(text)) starts.set(text, starts.size);
    return starts.get(text) as number;
  }

  function decisionsIn(
    nodes: readonly chevrotain.IProduction[],
    rule: chevrotain.Rule,
  ): Decision[] {
    return nodes.flatMap((node): Decision[] => {
      const isChoice = node instanceof chevrotain.Alternation;
      const isOption = node instanceof chevrotain.Option;
      if (!isChoice && !isOption && !(node instanceof chevrotain.Repetition)) return [];
      const prodType = isChoice ? 'Alternation' : isOption ? 'Option' : 'Repetition';
      const request = { rule, prodType, occurrence: node.idx, maxLookahead: 1 } as const;
      const paths = chevrotain.getLookaheadPaths(request);
      const branches = (isChoice ? node.definition : [node]).map(({ definition }, at): Branch => [
        placeOf(paths[at]),
        ...decisionsIn(definition, rule),
      ]);
      return [branches];
    });
  }

  const recorded = new Recorder(RULES).getGAstProductions();
  const rules = Object.keys(RULES)
    .map((name) => recorded[name])
    .map(
      (rule) => `  ${rule.name}: '${JSON.stringify([0, ...decisionsIn(rule.definition, rule)])}',`,
    );
  return [
    '// Generated from the rules by `npm run grammar`. See decisions.ts.',
    'export const STARTS: readonly string[] = [',
    ...[...starts.keys()].map((text) => `  '${text}',`),
    '];',
    '',
    'export const DECISIONS: Readonly<Record<string, string>> = {',
    ...rules,
    '};',
    '',
  ].join('\n');
}
