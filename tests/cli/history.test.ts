import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { History } from '../../src/cli/shell/history.js';

const folder = mkdtempSync(join(tmpdir(), 'kindling-history-'));
const path = join(folder, 'history');
const stored = () => readFileSync(path, 'utf8');

beforeEach(() => rmSync(path, { force: true }));
afterAll(() => rmSync(folder, { recursive: true }));

test('is plain, private, and shared by shells that run at once', () => {
  const [one, other] = [new History(path), new History(path)];
  one.add("SELECT\n'\\n';");
  other.add('.tables');
  other.add('.tables');
  expect(stored()).toBe("# kindling history 1\nSELECT\\n'\\\\n';\n.tables\n");
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(new History(path).entries).toEqual(["SELECT\n'\\n';", '.tables']);
});

test.each([
  ' SELECT 1;',
  "CREATE TEMP VIEW v USING jdbc OPTIONS (password 'x');",
  'SET fs.s3a.secret.key=x;',
  '.view v=https://me:x@example.com/a.csv',
  '.view v=https://example.com/a.csv?X-Amz-Signature=x',
])('recalls %j, and does not save it', (entry) => {
  const history = new History(path);
  history.add(entry);
  expect([history.entries, new History(path).entries]).toEqual([[entry], []]);
});

test('keeps the latest thousand entries', () => {
  const entries = Array.from({ length: 2001 }, (_, number) => `SELECT ${number};`);
  writeFileSync(path, `# kindling history 1\n${entries.join('\n')}\n`, { mode: 0o644 });
  expect(new History(path).entries).toEqual(entries.slice(-1000));
  expect(stored().split('\n').slice(1, -1)).toEqual(entries.slice(-1000));
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('leaves a file of another version alone, with a warning', () => {
  const warning = vi.spyOn(process, 'emitWarning').mockReturnValue();
  onTestFinished(() => warning.mockRestore());
  writeFileSync(path, '# kindling history 2\n');
  new History(path).add('SELECT 1;');
  expect(stored()).toBe('# kindling history 2\n');
  expect(warning).toHaveBeenCalledOnce();
});
