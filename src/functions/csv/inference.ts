import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';
import {
  type DatetimeKind,
  declaredPattern,
  inferredDatetimeKinds,
  strictDatetimeParser,
} from '../records/datetimes.js';
import { decimalOrDouble, mergeScalarTypes } from '../records/merge-types.js';
import { type RecordContext, refuseOtherLocales } from '../records/options.js';
import { parseWrittenDecimal } from '../records/scalars.js';
import { fieldParser } from './reading.js';

/** The date patterns whose text the default reading of timestamps also takes. */
const TIMESTAMP_PREFIX = /^yyyy(-MM?(-dd?)?)?$/;

/**
 * Tries the types in Spark's order, starting from the one that the column has shown so far, which
 * at first is VOID.
 */
export function typeWidener(context: RecordContext): (soFar: DataType, text: string) => DataType {
  refuseOtherLocales(context);
  const candidate = (type: DataType, parse = fieldParser(type, context)) => ({
    kind: type.kind,
    typeOf: (text: string) => (parse(text) === undefined ? undefined : type),
  });
  const datetimes = inferredDatetimeKinds(context);
  const candidates = [
    candidate(types.INT),
    candidate(types.BIGINT),
    { kind: 'decimal', typeOf: wholeDecimalType },
    candidate(types.DOUBLE),
    ...datetimes.map((kind) => candidate({ kind }, strictDatetimeParser(kind, context))),
    candidate(types.BOOLEAN),
  ];
  const starts = new Map(candidates.map(({ kind }, at) => [kind, at]));
  return (soFar, text) => {
    if (soFar.kind === 'string') return soFar;
    for (let at = starts.get(soFar.kind) ?? 0; at < candidates.length; at++) {
      const type = candidates[at].typeOf(text);
      if (!type) continue;
      const { kind } = type;
      const outgrowsDate =
        soFar.kind === 'date' && (kind === 'timestamp' || kind === 'timestamp_ntz');
      return outgrowsDate && !readsDates(kind, context)
        ? types.STRING
        : mergeScalarTypes(soFar, type);
    }
    return types.STRING;
  };
}

function readsDates(kind: DatetimeKind, context: RecordContext): boolean {
  return (
    declaredPattern(kind, context) === undefined &&
    TIMESTAMP_PREFIX.test(declaredPattern('date', context) ?? 'yyyy-MM-dd')
  );
}

/** Only whole numbers are inferred as decimals. A fraction makes a DOUBLE. */
function wholeDecimalType(text: string): DataType | undefined {
  const decimal = parseWrittenDecimal(text);
  return decimal?.scale === 0 ? decimalOrDouble(decimal.precision, 0) : undefined;
}
