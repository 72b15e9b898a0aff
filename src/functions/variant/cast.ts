/** Casts from and to VARIANT. They follow the ANSI rules in every mode. */
import { SparkError } from '../../errors/spark-error.js';
import { MICROSECOND_SCALE } from '../../types/calendar.js';
import { type DataType, typeName, typeSql } from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import { type Exact, fitsInt64 } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Value, VariantValue } from '../../types/value.js';
import { variantOf } from '../../types/variant/build.js';
import type { Content } from '../../types/variant/layout.js';
import { openVariant } from '../../types/variant/read.js';
import { variantJson } from '../../types/variant/text.js';
import type { Conversion } from '../cast/conversion.js';
import { canCast } from '../cast/legality.js';
import type { Implementation } from '../declaration.js';

type Binder = (conversion: Conversion) => Implementation;

/** Gives `undefined` for content that does not fit the type. */
type Reader = (content: Content<VariantValue>, whole: VariantValue) => Value | undefined;

/** `bind` chooses the casts of the scalars that turn up inside. */
export function castVariant(conversion: Conversion, bind: Binder): Implementation {
  const { from } = conversion;
  return {
    body:
      from.kind === 'variant'
        ? extractor(conversion, bind)
        : (value: Value) => variantOf(value, from),
  };
}

function extractor(conversion: Conversion, bind: Binder): (variant: VariantValue) => Value {
  const { to, mode, timeZone } = conversion;
  if (to.kind === 'variant') return (variant) => variant;
  const read = readerFor(conversion, bind);
  return (variant) => {
    const content = openVariant(variant);
    const value = content.kind === 'null' ? null : read(content, variant);
    if (value !== undefined || mode === 'try') return value ?? null;
    throw new SparkError(
      'INVALID_VARIANT_CAST',
      `The variant ${variantJson(variant, zoneOf(timeZone))} cannot be cast to ${typeSql(to)}. ` +
        'To get NULL instead, use try_variant_get or try_cast.',
    );
  };
}

function readerFor(conversion: Conversion, bind: Binder): Reader {
  const { to } = conversion;
  const part = (type: DataType) => extractor({ ...conversion, to: type }, bind);
  switch (to.kind) {
    case 'array': {
      const element = part(to.element);
      return (content) => (content.kind === 'array' ? content.items.map(element) : undefined);
    }
    case 'map': {
      const value = part(to.value);
      return (content) =>
        content.kind === 'object'
          ? { keys: content.keys, values: content.items.map(value) }
          : undefined;
    }
    case 'struct': {
      const fields = to.fields.map(({ type }) => part(type));
      const positions = new Map(to.fields.map(({ name }, at) => [name, at]));
      return (content) => {
        if (content.kind !== 'object') return undefined;
        const row = new Array<Value>(fields.length).fill(null);
        content.keys.forEach((key, index) => {
          const at = positions.get(key);
          if (at !== undefined) row[at] = fields[at](content.items[index]);
        });
        return row;
      };
    }
    default:
      return scalarReader(conversion, bind);
  }
}

function scalarReader(conversion: Conversion, bind: Binder): Reader {
  const zone = zoneOf(conversion.timeZone);
  const casts = new Map<string, (value: Value) => Value>();
  return (content, whole) => {
    if (content.kind !== 'scalar') {
      return conversion.to.kind === 'string' ? variantJson(whole, zone) : undefined;
    }
    const name = typeName(content.type);
    const cast =
      casts.get(name) ?? scalarCast({ ...conversion, from: content.type, mode: 'try' }, bind);
    casts.set(name, cast);
    return cast(content.value) ?? undefined;
  };
}

function scalarCast(conversion: Conversion, bind: Binder): (value: Value) => Value {
  const { from, to } = conversion;
  if (!canCast(from, to, 'ansi')) return () => null;
  if (to.kind === 'timestamp' && (from.kind === 'bigint' || from.kind === 'decimal')) {
    // An ordinary cast would clamp or wrap a count of seconds that is too large.
    const scale = from.kind === 'decimal' ? from.scale : 0;
    return (seconds) => {
      const micros = rescale(seconds as Exact, scale, MICROSECOND_SCALE, 'down');
      return fitsInt64(micros) ? micros : null;
    };
  }
  return bind(conversion).body as (value: Value) => Value;
}
