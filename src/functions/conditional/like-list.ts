import { and, not, or } from '../../logical/build.js';
import { rewrite } from '../declaration.js';
import { evaluateOnce } from './evaluate-once.js';

export const likeList = rewrite({
  names: ['likeany', 'likeall', 'notlikeany', 'notlikeall'],
  internal: true,
  parameters: [
    { name: 'str', type: 'any' },
    { name: 'patterns', type: 'any', variadic: true },
  ],
  doc: '`LIKE ANY` and `LIKE ALL` with literal patterns, which Spark names after the text alone.',
  examples: [],
  display: ([text], { name }) => `${name}(${text})`,
  rewrite: ({ name, arguments: [operand, ...patterns] }, context) =>
    evaluateOnce(operand, context, (text) => {
      const matches = patterns.map((pattern) => context.call('like', text, pattern));
      const tests = name.startsWith('not') ? matches.map(not) : matches;
      return name.endsWith('all') ? and(tests) : or(tests);
    }),
});
