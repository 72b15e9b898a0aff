import { describe, expect, test } from 'vitest';
import {
  ArrayType,
  DataType,
  Decimal,
  IntegerType,
  Row,
  StringType,
  StructField,
  StructType,
  TimeType,
} from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

// The expected texts are those of PySpark 4.1.
describe('types', () => {
  const schema = StructType.fromDDL(
    "a int not null comment 'it''s', `b c` array<struct<x:decimal(5,2) not null comment 'q'>>, " +
      'm map<string,tinyint>, c char(3), i interval day to hour, y interval year, z interval, n void',
  );

  test('DDL', () => {
    expect(schema.toDDL()).toBe(
      "a INT NOT NULL COMMENT 'it\\'s',`b c` ARRAY<STRUCT<x: DECIMAL(5,2) NOT NULL COMMENT 'q'>>," +
        'm MAP<STRING, TINYINT>,c CHAR(3),i INTERVAL DAY TO HOUR,y INTERVAL YEAR,z INTERVAL,n VOID',
    );
    expect(StructType.fromDDL(schema.toDDL()).equals(schema)).toBe(true);
    expect(DataType.fromDDL('int')).toEqual(new IntegerType());
    expect(DataType.fromDDL('a: int')).toEqual(new StructType().add('a', 'int'));
  });

  test('JSON', () => {
    expect(new StructType([schema.get('a'), schema.get('m')]).json()).toBe(
      '{"fields":[{"metadata":{"comment":"it\'s"},"name":"a","nullable":false,"type":"integer"},' +
        '{"metadata":{},"name":"m","nullable":true,"type":{"keyType":"string","type":"map",' +
        '"valueContainsNull":true,"valueType":"byte"}}],"type":"struct"}',
    );
    expect(new TimeType(3).json()).toBe('"time(3)"');
    for (const form of [schema.json(), schema.jsonValue(), JSON.stringify(schema)]) {
      expect(StructType.fromJson(form)).toEqual(schema);
    }
    expect(StructField.fromJson(JSON.stringify(schema.get(1)))).toEqual(schema.get('b c'));
    expect(DataType.fromJson('long').simpleString()).toBe('bigint');
  });

  test('names, and a tree of limited depth', () => {
    expect([...schema].map(({ dataType }) => dataType.typeName()).join()).toBe(
      'integer,array,map,char,daytimeinterval,yearmonthinterval,interval,void',
    );
    expect(schema.get('a').simpleString()).toBe('a:int');
    expect(new StructType([schema.get(1)]).treeString(2)).toBe(
      'root\n |-- b c: array (nullable = true)\n |    |-- element: struct (containsNull = true)\n',
    );
  });

  test('equality counts nullability', () => {
    const text = new StringType();
    expect(new ArrayType(text).equals(new ArrayType(text, false))).toBe(false);
  });

  test('mistakes', async () => {
    expect((await failureOf(() => schema.get('b_c'))).message).toContain('Did you mean `b c`');
    expect(await conditionOf(() => StructType.fromDDL('int'))).toBe(
      'INVALID_SCHEMA_TYPE_NON_STRUCT',
    );
    expect(await conditionOf(() => DataType.fromDDL('itn'))).toBe('UNSUPPORTED_DATATYPE');
    for (const json of ['{', { type: 'array' }, { type: 'struct', fields: [{}] }]) {
      expect(await conditionOf(() => DataType.fromJson(json))).toBe('INVALID_JSON_DATA_TYPE');
    }
  });

  test('metadata stays with its column', async () => {
    const given = new StructType().add('a', 'int', true, { unit: 'kg' });
    const frame = newSession()
      .createDataFrame([[1]], given)
      .filter('a > 0')
      .select('a');
    expect((await frame.schema()).get('a').metadata).toEqual({ unit: 'kg' });
  });
});

describe('Row', () => {
  test('by position and by name', async () => {
    const [row] = await newSession()
      .sql("SELECT 'a' AS s, 2L AS n, NULL AS z, 1.50 AS d")
      .collectRows();
    expect([row[0], row.s, row.get('s'), row.getString(0)]).toEqual(['a', 'a', 'a', 'a']);
    expect([row.getInt('n'), row.getLong(1), row.isNullAt('z'), row.size()]).toEqual([
      2,
      2n,
      true,
      4,
    ]);
    expect({ ...row }).toEqual({ s: 'a', n: 2, z: null, d: new Decimal('1.50') });
    expect(JSON.stringify(row)).toBe('{"s":"a","n":2,"z":null,"d":"1.50"}');
  });

  test('a typed getter never guesses', async () => {
    const row = new Row('1', null, 2n ** 60n, 1.5);
    expect(await conditionOf(() => row.getString(1))).toBe('ROW_VALUE_IS_NULL');
    for (const index of [0, 2, 3]) {
      expect(await conditionOf(() => row.getInt(index))).toBe('INVALID_ARGUMENT');
    }
    for (const key of [4, -1, 'name']) {
      expect(await conditionOf(() => row.get(key))).toBe('FIELD_NOT_FOUND');
    }
  });

  test('rows that differ are not equal', () => {
    expect(new Row(1, 2)).toEqual(new Row(1, 2));
    expect(new Row(1, 2)).not.toEqual(new Row(1, 3));
  });

  test('a name may be that of a method, or of a position', async () => {
    const spark = newSession();
    const [row] = await spark.sql('SELECT 7 AS size, 8 AS `0`, 9 AS __proto__').collectRows();
    expect([row.size, row['0'], row.get(0), row.get('__proto__')]).toEqual([7, 8, 7, 9]);
    expect(await valuesOf(spark.createDataFrame([row]))).toEqual([7, 8, 9]);
  });

  test('rows fill a schema by position, as in PySpark', async () => {
    const spark = newSession();
    const rows = [Row.fromObject({ b: 1, a: 2 })];
    expect(await spark.createDataFrame(rows).collect()).toEqual([{ b: 1, a: 2 }]);
    expect(await spark.createDataFrame(rows, 'a long, b long').collect()).toEqual([{ a: 1, b: 2 }]);
    expect(await spark.createDataFrame([new Row(1, new Row('x'))]).collect()).toEqual([
      { _1: 1, _2: { _1: 'x' } },
    ]);
  });
});

test('a type that is no struct makes one column', async () => {
  expect(await newSession().createDataFrame([1, null], 'int').collect()).toEqual([
    { value: 1 },
    { value: null },
  ]);
});

describe('VARIANT and TIME', () => {
  const spark = newSession();

  test('a variant comes out as what it holds', async () => {
    const json = '{"b": [1, "x", null, 1.50, 9007199254740993], "__proto__": {"t": true}}';
    const [value] = await valuesOf(spark.sql`SELECT parse_json(${json})`);
    expect(Object.entries(value)).toEqual([
      ['__proto__', { t: true }],
      ['b', [1, 'x', null, new Decimal('1.5'), 9007199254740993n]],
    ]);
  });

  test('any value goes into a variant, and a string stays a string', async () => {
    const values = [{ b: [1, 'x', null, 0.5], a: new Map([['k', true]]) }, '{"a":1}', null];
    expect(await spark.createDataFrame(values, 'variant').collectStrings()).toEqual([
      ['{"a":{"k":true},"b":[1,"x",null,0.5]}'],
      ['"{\\"a\\":1}"'],
      ['NULL'],
    ]);
    const loop = [];
    loop.push(loop);
    const error = await failureOf(() => spark.createDataFrame([loop], 'variant'));
    expect(error.message).toContain('Row 0, field `value`: it contains itself');
  });

  test('a time is text', async () => {
    const spark = newSession({ 'spark.sql.timeType.enabled': true });
    const frame = spark.createDataFrame(['9:30:00.25', '23:59:59.999999'], new TimeType());
    expect(await valuesOf(frame)).toEqual(['09:30:00.25', '23:59:59.999999']);
    expect(await valuesOf(spark.createDataFrame(await frame.toArrow()))).toEqual(
      await valuesOf(frame),
    );
    expect(await conditionOf(() => spark.createDataFrame(['25:00'], new TimeType()))).toBe(
      'INVALID_ARGUMENT',
    );
  });
});
