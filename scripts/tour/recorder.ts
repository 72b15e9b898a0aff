// Stands in for `kindling-sql`: it computes nothing, and prints each use of the API as a line of
// JSON for replay.py. A function cannot be replayed, so programs that pass one are not recorded.
const ids = new Map<unknown, number>();
let lastId = 0;

function encode(_key: string, value: unknown): unknown {
  if (ids.has(value)) return { $id: ids.get(value) };
  return value instanceof Map ? { $entries: [...value] } : value;
}

function record(step: object): object {
  const id = ++lastId;
  console.log(JSON.stringify({ id, ...step }, encode));
  const call = (_target: unknown, values: unknown[]) => record({ target: id, values });
  const result = new Proxy(function () {}, {
    get: (_, name) =>
      name === 'then' || name === 'toJSON' ? undefined : record({ target: id, name }),
    apply: (target, _, values) => call(target, values),
    construct: call,
  });
  ids.set(result, id);
  return result;
}

const api = record({}) as Record<string, unknown>;

export const {
  SparkSession,
  Window,
  functions,
  StructField,
  StructType,
  ArrayType,
  MapType,
  BinaryType,
  BooleanType,
  ByteType,
  DateType,
  DecimalType,
  DoubleType,
  FloatType,
  IntegerType,
  LongType,
  ShortType,
  StringType,
  TimestampType,
} = api;
