import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { SparkError } from '../../src/errors/spark-error.js';
import { withoutQuotedSecrets, withSecretsMasked } from '../../src/errors/statement-secrets.js';
import { newSession } from '../session/support.js';
import { errorOf } from './parsing.js';

function allOf(error) {
  return inspect([error, error.span], { depth: 10, showHidden: true, maxStringLength: null });
}

const options = (list) => `CREATE TABLE t USING jdbc OPTIONS (${list}`;

describe('no error shows a secret', () => {
  test.each([
    options("password 'hush' user 'me')"),
    options("user 'me' password 'hush')"),
    options("user 'me' 'password' = 'hush')"),
    options('`fs.s3a.secret.key`="hush" x)'),
    options("password'hush' x)"),
    options("password /* mine */\n  'hush' x)"),
    options("password = = 'hush')"),
    options("password 'hush"),
    options("password 'hush, user 'me')"),
    options("user 'me, password 'hush')"),
    options("user me', password 'a hush')"),
    options("password 'it's hush')"),
    options("password 'it's,hush')"),
    options("password 'a''hush' user 'me')"),
    options('password 1-hush)'),
    options("password 'a\\'hush' x)"),
    options("password 'a' 'hush' x)"),
    options("password 'a\nhush' x)"),
    options("password 'a' || 'hush')"),
    options("password concat('a', 'hush'))"),
    options("password r'hush' x)"),
    options('password hush)'),
    options('password a hush, user 1)'),
    options('password hushé)'),
    options("password 'hush') /* never closed"),
    options("url 'jdbc:postgresql://db/x?user=me&password=hush' x)"),
    options("url 'jdbc:postgresql://db/x?user=me&password=hush"),
    options("url 'jdbc:mysql://me:a;hush@db/x' x)"),
    options("url 'jdbc:sqlserver://db;user=me;pwd=hush' x)"),
    options("url 'jdbc:oracle:thin:me/hush@//db/x' x)"),
    options('url jdbc:postgresql://me:hush@db/x)'),
    options("connection 'Server=db;Pwd=hush' x)"),
    options("path 's3a://key:a/hush@bucket/x' x)"),
    options("path 'wasbs://c/x?sv=1&sig=hush' x)"),
    "CREATE TABLE t USING jdbc OPTION (password 'hush')",
    "CREATE TABLE t USING csv TBLPROPERTIES ('api.token' 'hush', 'api.token' 'hush')",
    "ALTER TABLE t SET TBLPROPERTIES ('api.token' = hush)",
    "SELECT 1 FROM t WITH ('password' = 'hush') 1",
    "SELECT 1 FROM t 'https://me:hush@host/x'",
    'SELECT * FROM csv.`https://host/x.csv?X-Amz-Signature=hush` a b',
    "SELECT a b c -- password 'hush'",
    "DECLARE password STRING DEFAULT 'hush' x",
    'SET fs.s3a.secret.key hush',
    'SET fs.s3a.secret.key=a;hush',
    '-- first\nSET my-password = a, hush',
    'SET a b=Server=db;Pwd=hush',
    'SETT spark.hadoop.fs.s3a.secret.key=hush',
    'RESET my.password=hush',
  ])('in the syntax of %j', (sql) => {
    expect(allOf(errorOf(sql))).not.toContain('hush');
  });

  test.each([
    "CREATE TABLE t USING nothing OPTIONS (password 'hush')",
    "CREATE TABLE nowhere.t USING csv OPTIONS (password 'hush')",
    "ALTER TABLE missing SET TBLPROPERTIES ('api.token' = 'hush')",
    'SELECT * FROM nothing.`https://me:hush@localhost/x?sig=hush`',
    "SELECT missing, 'https://localhost/x?sig=hush'",
    "SELECT 'https://localhost/x?sig=hush' + array(1)",
    "SELECT from_json('{}', 'a INT', map('a', 'b', 'password', 'hush'), 1)",
    "SELECT aes_encrypt(concat('a', 'b'), 'hush')",
    "SELECT try_aes_decrypt(missing, unbase64('hush'), 'GCM')",
    "SELECT DATE 'https://me:hush@localhost/x'",
    "EXECUTE IMMEDIATE 'CREATE TABLE t USING jdbc OPTIONS (password ''hush'' x)'",
    "EXECUTE IMMEDIATE 'CREATE TABLE t USING jdbc OPTIONS (password \\'hush\\')' x",
  ])('in running %j', async (sql) => {
    const run = async () => newSession().sql(sql).collect();
    const error = await run().catch((failure) => failure);
    expect(error).toBeInstanceOf(SparkError);
    expect(allOf(error)).not.toContain('hush');
  });

  test('in a cause, which stays if it shows none', () => {
    const span = { sql: options("password 'hush')"), start: 0, end: 6 };
    const failure = (cause) => new SparkError('INVALID_QUERY', 'It failed.', { span, cause });
    const inner = Object.assign(new Error('Refused.'), { input: 'me:hush' });
    expect(allOf(failure(new Error('No.', { cause: inner })))).not.toContain('hush');
    expect(failure(new Error('Refused.')).cause.message).toBe('Refused.');
  });
});

test("a server's message loses the secrets of the SQL that it quotes", () => {
  const said = (value) =>
    `Syntax error at or near ''${value}''.\n== SQL ==\n${options(`password = = '${value}')`)}`;
  expect(withoutQuotedSecrets(said('hush'))).not.toContain('hush');
});

test('the carets stay under the mistake', () => {
  const sql = options("password 'hush' user 'me')");
  const { message, span } = errorOf(sql);
  expect(message.split('\n').slice(1)).toEqual([
    'At line 1, column 52:',
    "  CREATE TABLE t USING jdbc OPTIONS (password '****' user 'me')",
    '                                                     ^^^^',
  ]);
  expect(span.sql.slice(span.start, span.end)).toBe('user');
});

test('a short password leaves the words of the message whole', () => {
  expect(errorOf(options("password 'e') x")).message).toContain("Syntax error at 'x'. What comes");
});

test.each([
  'CREATE TABLE users (password STRING, token INT) USING csv',
  "SELECT token, 'my token' FROM t JOIN u ON t.token = u.token WHERE tokens = 5 AND a = 'b'",
  "SELECT * FROM t WHERE kind IN ('password', 'name')",
  "SELECT * FROM csv.`s3a://bucket/a@b/part-?.csv` WHERE u = 'https://host/a'",
  "CREATE TABLE t USING csv OPTIONS (sep ';') AS SELECT token FROM u",
  "SELECT map('kind', 'token', 'a', 'b'), aes_encrypt('a', key, 'GCM')",
  'SET spark.sql.ansi.enabled=true',
  'SET VAR token = (SELECT 1)',
])('%j holds no secret', (sql) => {
  expect(withSecretsMasked(sql)).toBe(sql);
});

test.each([
  'token ',
  "token '",
  'options(token (',
  'token /*',
  'token --',
  '-- token\n',
  'jdbc:thin:',
  'a',
])('a long run of %j is searched in linear time', (piece) => {
  const sql = `${piece.repeat(50_000)}' token`;
  expect(withSecretsMasked(sql)).toHaveLength(sql.length);
});
