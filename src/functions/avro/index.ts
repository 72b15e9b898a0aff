/** `from_avro`, `to_avro` and `schema_of_avro`. */
import { SparkError } from '../../errors/spark-error.js';
import { callText } from '../../syntax/name-text.js';
import { BINARY, STRING, typeSql } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { type CallSite, type FunctionDeclaration, scalar } from '../declaration.js';
import { Library } from '../library.js';
import { OPTIONS, recordContextOf } from '../records/arguments.js';
import { OptionReader, type RecordContext } from '../records/options.js';

const library = new Library(() => import('./library.js'));

const SCHEMA = { name: 'jsonFormatSchema', type: 'any' } as const;
const POINT = `'{"type":"record","name":"p","fields":[{"name":"x","type":"int"}]}'`;

function schemaText(call: CallSite, index: number): string {
  const text = call.types[index].kind === 'string' ? call.constant(index) : undefined;
  if (typeof text === 'string') return text;
  const message = `The schema of \`${call.name}\` must be a constant string of Avro's JSON.`;
  throw new SparkError('DATATYPE_MISMATCH.TYPE_CHECK_FAILURE_WITH_HINT', message);
}

/** These functions also take NULL, and `map()`, for no options. */
function contextOf(call: CallSite, index: number): RecordContext {
  const type = call.types.at(index);
  const isEmpty =
    type?.kind === 'void' ||
    (type?.kind === 'map' && (call.constant(index) as MapValue | undefined)?.keys.length === 0);
  return isEmpty
    ? { options: new OptionReader({}), settings: call.settings }
    : recordContextOf(call, index);
}

function encoderOf(call: CallSite) {
  const text = call.types.length === 1 || call.constant(1) === null ? null : schemaText(call, 1);
  return library.module.valueEncoder(call.arguments[0], text, call);
}

export const avroFunctions: readonly FunctionDeclaration[] = [
  scalar({
    names: ['from_avro'],
    library,
    doc: 'The value in Avro bytes that were written with a schema, which is given as JSON.',
    examples: [[`from_avro(X'06', ${POINT})`, '{"x":3}']],
    parameters: [{ name: 'child', type: BINARY, strict: true }, SCHEMA, OPTIONS],
    acceptsNulls: true,
    returns: (call) => library.module.typeOfAvro(schemaText(call, 1), contextOf(call, 2)),
    nullable: true,
    bind(call) {
      const decode = library.module.avroDecoder(schemaText(call, 1), call.type, contextOf(call, 2));
      return (bytes: Uint8Array | null) => bytes && decode(bytes);
    },
  }),
  scalar({
    names: ['to_avro'],
    library,
    doc: 'A value as Avro bytes, in a schema that is given as JSON or else follows from its type.',
    examples: [[`hex(to_avro(named_struct('x', 3), ${POINT}))`, '06']],
    parameters: [
      { name: 'child', type: 'any' },
      { ...SCHEMA, optional: true },
    ],
    acceptsNulls: true,
    returns(call) {
      encoderOf(call);
      return BINARY;
    },
    nullable: (call) => call.arguments[0].nullable,
    display: ([value, schema = 'NULL'], { name }) => callText(name, [value, schema]),
    bind(call) {
      const encode = encoderOf(call);
      return (value: Value) => (value === null ? null : encode(value));
    },
  }),
  scalar({
    names: ['schema_of_avro'],
    library,
    doc: 'The type that `from_avro` gives for a schema, in SQL.',
    examples: [[`schema_of_avro(${POINT})`, 'STRUCT<x: INT NOT NULL>']],
    parameters: [SCHEMA, OPTIONS],
    acceptsNulls: true,
    returns(call) {
      library.module.typeOfAvro(schemaText(call, 0), contextOf(call, 1));
      return STRING;
    },
    nullable: false,
    bind: (call) => () =>
      typeSql(library.module.typeOfAvro(schemaText(call, 0), contextOf(call, 1))),
  }),
];
