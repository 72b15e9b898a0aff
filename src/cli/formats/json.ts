import {
  type QueryResult,
  type RowFormat,
  streamRows,
} from '../../dataframe/results/query-result.js';
import { base64Of } from '../../dataframe/values/json.js';
import { distinctNames } from '../../dataframe/values/to-javascript.js';
import { type DataType, INT, structType } from '../../types/data-type.js';
import { formatLocalTimestamp } from '../../types/datetime-text.js';
import type { Exact } from '../../types/exact.js';
import { type Layout, printerOf, type TypedPrinter } from '../../types/printer.js';
import { replaceInvalidUtf8 } from '../../types/utf8.js';
import { castPrinter } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';

/** One object a line. It is written as text, since `JSON.stringify` has no exact numbers. */
export async function* jsonText(result: QueryResult): AsyncGenerator<string> {
  for await (const lines of streamRows(result, lineFormat)) yield lines.join('');
}

const lineFormat: RowFormat<string> = (fields, settings) => {
  const print = printerOf(structType(fields), {
    timeZone: settings.timeZone,
    innerNull: 'null',
    layout: jsonLayout(),
    override: (type) => scalarPrinter(type, settings.timeZone),
  });
  return (values) => `${print(values)}\n`;
};

function jsonLayout(): Layout {
  const keysByNames = new Map<readonly string[], string[]>();
  const object = (keys: readonly string[], values: readonly string[]) =>
    `{${keys.map((key, at) => `${key}:${values[at]}`).join()}}`;
  return {
    array: (elements) => `[${elements.join()}]`,
    map: (keys, values) =>
      object(
        keys.map((key) => (key.startsWith('"') ? key : quoted(key))),
        values,
      ),
    struct: (names, values) => {
      const keys = keysByNames.get(names) ?? keysOf(names);
      keysByNames.set(names, keys);
      return object(keys, values);
    },
  };
}

/** The keys that `collect` gives these columns. */
function keysOf(names: readonly string[]): string[] {
  return distinctNames(names.map((name) => ({ name, type: INT, nullable: false }))).map(quoted);
}

/** Gives `undefined` where the type's usual text is JSON already. */
function scalarPrinter(type: DataType, timeZone: string): TypedPrinter | undefined {
  switch (type.kind) {
    case 'string':
      return quoted;
    case 'binary':
      return (bytes: Uint8Array) => quoted(base64Of(bytes));
    case 'float':
    case 'double': {
      const print = castPrinter(type, timeZone, true);
      return (value: number) => (Number.isFinite(value) ? print(value) : quoted(print(value)));
    }
    case 'timestamp':
    case 'timestamp_ntz': {
      const zone = type.kind === 'timestamp' ? 'Z' : '';
      return (micros: Exact) => quoted(formatLocalTimestamp(micros).replace(' ', 'T') + zone);
    }
    case 'date':
    case 'time':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval': {
      const print = castPrinter(type, timeZone, true);
      return (value: Value) => quoted(print(value));
    }
    default:
      return undefined;
  }
}

function quoted(text: string): string {
  return JSON.stringify(replaceInvalidUtf8(text));
}
