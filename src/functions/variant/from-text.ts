import { BIGINT, BOOLEAN, STRING } from '../../types/data-type.js';
import { type Content, scalarContent } from '../../types/variant/layout.js';
import { type DatetimeKind, strictDatetimeParser } from '../records/datetimes.js';
import type { RecordContext } from '../records/options.js';
import { parseBigint, parseBoolean } from '../records/scalars.js';
import { decimalContent } from './from-json.js';

/** Takes text with no type of its own, as in CSV and XML, for the first type that can hold it. */
export function contentGuesser(
  datetimes: readonly DatetimeKind[],
  context: RecordContext,
): (text: string) => Content<never> {
  const candidates = [
    ...datetimes.map((kind) => ({ type: { kind }, parse: strictDatetimeParser(kind, context) })),
    { type: BOOLEAN, parse: parseBoolean },
  ];
  return (text) => {
    const whole = parseBigint(text);
    const number = whole === undefined ? decimalContent(text) : scalarContent(BIGINT, whole);
    if (number) return number;
    for (const { type, parse } of candidates) {
      const value = parse(text);
      if (value !== undefined) return scalarContent(type, value);
    }
    return scalarContent(STRING, text);
  };
}
