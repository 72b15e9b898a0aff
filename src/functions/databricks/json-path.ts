/** `raw:items[*].price` on JSON text. */
import { SparkError } from '../../errors/spark-error.js';
import { quoteJson } from '../../types/json-string.js';
import { STRING } from '../../types/data-type.js';
import { scalar } from '../declaration.js';
import { type Json, JsonCursor, JsonFault, STRICT } from '../json/syntax.js';

/** A name after a dot matches in any case, and one in brackets only as it is. */
type Step = { readonly name: string; readonly isExact: boolean } | number | 'every';

const STEP = /\[(\d+|\*)\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/g;

function stepsOf(path: string): Step[] {
  return [...path.matchAll(STEP)].map(([, index, loose, ...exact]) => {
    if (index) return index === '*' ? 'every' : Number(index);
    return loose
      ? { name: loose.toLowerCase(), isExact: false }
      : { name: exact.join(''), isExact: true };
  });
}

function select(json: Json | undefined, [step, ...rest]: readonly Step[]): Json | undefined {
  if (json === undefined || step === undefined) return json;
  if (typeof step !== 'object') {
    if (json.kind !== 'array') return undefined;
    if (step !== 'every') return select(json.items.at(step), rest);
    return {
      kind: 'array',
      text: '',
      items: json.items.map((item) => select(item, rest) ?? { kind: 'null', text: 'null' }),
    };
  }
  if (json.kind !== 'object') return undefined;
  const keys = new Set(
    json.keys.filter((key) => (step.isExact ? key : key.toLowerCase()) === step.name),
  );
  if (keys.size <= 1) return select(json.items[json.keys.findIndex((key) => keys.has(key))], rest);
  const message = `The JSON has the fields ${[...keys].join(' and ')}. Choose one with ['name'].`;
  throw new SparkError('AMBIGUOUS_JSON_FIELD', message);
}

/** With no spaces, and with numbers as they were written. */
function textOf(json: Json): string {
  if (json.kind === 'array') return `[${json.items.map(textOf).join()}]`;
  if (json.kind === 'object')
    return `{${json.items.map((item, at) => `${quoteJson(json.keys[at])}:${textOf(item)}`).join()}}`;
  return json.kind === 'string' ? quoteJson(json.value) : json.text;
}

export const jsonAtPath = scalar({
  names: ['json_at_path'],
  internal: true,
  parameters: [
    { name: 'json', type: STRING },
    { name: 'path', type: STRING, constant: true },
  ],
  returns: STRING,
  nullable: true,
  doc: "The part of JSON text at a path. NULL if there is none, if it is JSON's null, or if the text is not JSON.",
  examples: [],
  bind(call) {
    const steps = stepsOf(call.constant(1) as string);
    return (text: string) => {
      try {
        const found = select(new JsonCursor(text, STRICT).value(), steps);
        if (!found || found.kind === 'null') return null;
        return found.kind === 'string' ? found.value : textOf(found);
      } catch (error) {
        if (error instanceof JsonFault) return null;
        throw error;
      }
    };
  },
});
