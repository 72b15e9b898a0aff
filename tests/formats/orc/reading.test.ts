import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { describe, expect, test, vi } from 'vitest';
import { FooterSchema, PostScriptSchema } from '../../../src/formats/orc/generated/orc_proto_pb.js';
import { failureOf, linesOf, sessionWith, spark } from '../../sources/reading.js';
import { fixture } from '../fixtures.js';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const cases = readFileSync(beside('recorded.jsonl'), 'utf8').trim().split('\n');

// Each case holds what real Spark read. record.py writes that.
test.for(cases.map((line) => JSON.parse(line)))('$name', async (given) => {
  const { file, settings, schema, options, select } = given;
  vi.stubEnv('TZ', 'UTC');
  const table = sessionWith(settings).read.orc(beside(`files/${file}`), { ...options, schema });
  const frame = select ? table.selectExpr(...select) : table;
  if (Array.isArray(given.spark)) return expect(await linesOf(frame)).toEqual(given.spark);
  const expected = given.spark === 'error' ? 'FAILED_READ_FILE.NO_HINT' : given.spark;
  expect((await failureOf(frame)).condition).toBe(expected);
});

/** A file in its three parts: all before the footer, the footer, and the postscript. */
function partsOf(name) {
  const whole = readFileSync(fixture(name));
  const end = whole.length - 1 - whole.at(-1);
  const postscript = fromBinary(PostScriptSchema, whole.subarray(end, -1));
  const start = end - Number(postscript.footerLength);
  return { body: whole.subarray(0, start), footer: whole.subarray(start, end), postscript };
}

function joined({ body, footer, postscript }) {
  const ending = toBinary(PostScriptSchema, create(PostScriptSchema, postscript));
  return Buffer.concat([body, footer, ending, Uint8Array.of(ending.length)]);
}

describe('a file of Hive 0.11, with no version or magic at its end,', () => {
  const parts = partsOf('runs-0.11.orc');
  const { footerLength, compression, compressionBlockSize } = parts.postscript;
  const old = joined({ ...parts, postscript: { footerLength, compression, compressionBlockSize } });

  test('is read', async () => {
    const expected = await linesOf(spark.read.orc(fixture('runs-0.11.orc')));
    expect(expected).toHaveLength(601);
    expect(await linesOf(spark.read.orc(old))).toEqual(expected);
  });

  test('must have the magic at its start', async () => {
    const foreign = Buffer.concat([Buffer.from('PAR'), old.subarray(3)]);
    expect((await failureOf(spark.read.orc(foreign))).message).toContain('is not ORC');
  });

  test('is not taken for whole when it is cut short', async () => {
    for (let missing = 1; missing < 300; missing++) {
      const { condition } = await failureOf(spark.read.orc(old.subarray(0, -missing)));
      expect(condition).toMatch(/^FAILED_READ_FILE/);
    }
  });
});

describe('what only a newer ORC knows is not taken for something else:', () => {
  test('a type', async () => {
    const { body, footer: stored, postscript } = partsOf('runs-none.orc');
    const message = fromBinary(FooterSchema, stored);
    message.types[1].kind = 99;
    const footer = toBinary(FooterSchema, message);
    const file = joined({
      body,
      footer,
      postscript: { ...postscript, footerLength: footer.length },
    });
    expect((await failureOf(spark.read.orc(file))).condition).toBe('UNSUPPORTED_DATATYPE');
  });

  test('a compression', async () => {
    const parts = partsOf('runs-none.orc');
    const file = joined({ ...parts, postscript: { ...parts.postscript, compression: 99 } });
    expect((await failureOf(spark.read.orc(file))).message).toContain('no known compression');
  });
});

test.for([
  ['orc.proleptic.gregorian', 'true'],
  ['orc.skip.corrupt.data', 'true'],
  ['hive.exec.orc.skip.corrupt.data', 'true'],
  ['orc.tolerate.missing.schema', 'false'],
  ['orc.max.file.length', '100'],
])('%s=%s is refused, as an option or a setting', async ([name, value]) => {
  const path = beside('files/nested.orc');
  for (const frame of [
    spark.read.option(name, value).orc(path),
    sessionWith({ [name]: value }).read.orc(path),
    sessionWith({ [`spark.hadoop.${name}`]: value }).read.orc(path),
  ]) {
    expect((await failureOf(frame)).condition).toBe('NOT_IMPLEMENTED');
  }
});
