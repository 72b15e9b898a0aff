import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePath, selectPath } from '../../src/functions/json/path.js';
import { plainSelectorOf } from '../../src/functions/json/plain-path.js';
import { JsonCursor, STRICT } from '../../src/functions/json/syntax.js';
import { SparkSession } from '../../src/index.js';

const select = (text, path) => plainSelectorOf(parsePath(path))?.(text);

test.each([
  ['{"a":{"b":12}}', '$.a.b', '12'],
  [' { "x" : [ 1 , { "a" : 2 } ] , "a" : "" , "y" : { } } trailing', '$.a', ''],
  ['{"a":true,"a":2}', '$.a', 'true'],
  ['{"x":"\\"a\\":1","a":-5}', '$.a', '-5'],
  ['{"ab":1,"(a|b)+$":"😀"}', "$['(a|b)+$']", '😀'],
])('%s has a plain match for %s', (text, path, expected) => {
  expect(select(text, path)).toBe(expected);
});

test.each([
  '{"a":null,"a":2}',
  '{"\\u0061":1,"a":2}',
  '{"a":-0}',
  '{"a":1.50}',
  '{"a":01}',
  '{"a":"\\n"}',
  '{"a":1,}',
  '{"a":1,"b":[1, ]}',
  '{"a":1,"b":{"c":1, }}',
  '{"a":1',
  `{"a":1,"b":[${'[1, 1 ,1], '.repeat(1000)}}`,
])('odd text %# is left to the cursor', (text) => {
  expect(select(text, '$.a')).toBeUndefined();
});

test('a plain match is what the cursor finds, also in damaged text', () => {
  const space = fc.constantFrom('', '', '', ' ', '\n\t');
  const padded = (part) => fc.tuple(space, part, space).map((parts) => parts.join(''));
  const key = padded(fc.constantFrom('"a"', '"a"', '"b"', '"ab"', '""'));
  const scalar = fc.constantFrom(...'1 0 -7 -0 2.5 1e3 true null "x" "" "\\"" "a" "\t"'.split(' '));
  const { object } = fc.letrec((tie) => ({
    value: padded(fc.oneof({ maxDepth: 3 }, scalar, scalar, tie('object'), tie('array'))),
    array: fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items}]`),
    object: fc
      .array(fc.tuple(key, tie('value')), { maxLength: 4 })
      .map((members) => `{${members.map((member) => member.join(':'))}}`),
  }));
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...',:"\'\\{}[]0 e.-\f'));
  const leniency = { ...STRICT, singleQuotes: true, controlCharacters: true };
  const paths = [['a'], ['a', 'b']].map((steps) => ({ steps, plain: plainSelectorOf(steps) }));
  let matches = 0;
  const agrees = fc.property(object, fc.array(edit, { maxLength: 2 }), (whole, edits) => {
    const text = edits.reduce((soFar, [place, length, insert]) => {
      const at = place % (soFar.length + 1);
      return soFar.slice(0, at) + insert + soFar.slice(at + length);
    }, whole);
    for (const { steps, plain } of paths) {
      const found = plain(text);
      if (found === undefined) continue;
      expect(found).toBe(selectPath(new JsonCursor(text, leniency), steps));
      matches++;
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 20_000 });
  expect(matches).toBeGreaterThan(500);
});

test('many rows give the same answers before and after their path is compiled', async () => {
  const rows = await SparkSession.builder()
    .create()
    .sql(
      `SELECT get_json_object(concat('{"n":{"v":', id, array('', '.50', ' x')[id % 3], '}}'), '$.n.v')
       FROM range(6000)`,
    )
    .collectArrays();
  const expected = (id) => [[`${id}`, `${id}.5`, null][id % 3]];
  expect(rows).toEqual(Array.from({ length: 6000 }, (_, id) => expected(id)));
});
