/** spark.sql`… ${value} …`. The text gets only names of ours, never anything of a value. */
import type { Session } from '../session/session.js';
import type { Step } from '../session/statement-order.js';
import { SparkError } from '../errors/spark-error.js';
import { tokenize } from '../parser/lexer.js';
import type { Relation } from '../syntax/relation.js';
import { DataFrame } from './data-frame.js';

export interface Template {
  readonly sql: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** By the names that stand for them in the text. */
  readonly frames: ReadonlyMap<string, Step<Relation>>;
}

export function isTemplate(text: unknown): text is TemplateStringsArray {
  return Array.isArray(text) && 'raw' in text;
}

export function readTemplate(
  strings: TemplateStringsArray,
  values: readonly unknown[],
  session: Session,
): Template {
  // A tag, unlike a plain template, gets `undefined` for text with an escape such as \1.
  if (strings.some((text) => text === undefined)) {
    throw badTemplate('It has a backslash that JavaScript cannot read. Double the backslash.');
  }
  const parameters: Record<string, unknown> = {};
  const frames = new Map<string, Step<Relation>>();
  const offsets: number[] = [];
  let sql = strings[0];
  values.forEach((value, index) => {
    offsets.push(sql.length);
    if (value instanceof DataFrame) {
      if (value.session !== session) throw badTemplate('It has a DataFrame of another session.');
      const name = `__frame${values.indexOf(value) + 1}`;
      frames.set(name, value.definition);
      sql += ` ${name} `;
    } else {
      parameters[`value${index + 1}`] = value;
      sql += ` :value${index + 1} `;
    }
    sql += strings[index + 1];
  });
  checkUnquoted(sql, offsets);
  return { sql, parameters, frames };
}

/** Inside quotes, a parameter would be read as the text of its name. */
function checkUnquoted(sql: string, offsets: readonly number[]): void {
  const tokens = tokenize(sql, false);
  const quoted = offsets.findIndex((offset) =>
    tokens.some(
      ({ startOffset, image }) => startOffset < offset && offset < startOffset + image.length,
    ),
  );
  if (quoted < 0) return;
  throw badTemplate(`Its value ${quoted + 1} is inside quotes. Remove them: a value needs none.`);
}

function badTemplate(reason: string): SparkError {
  return new SparkError('INVALID_ARGUMENT', `The SQL template is wrong. ${reason}`);
}
