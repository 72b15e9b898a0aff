/** The call of `spark.read` that an import stands for. */
import type { Column, Import, ReadOptions } from '../engine/protocol.js';
import { quoted } from '../names.js';

/** The import's options, with a schema of the inferred columns in the types that were chosen. */
export function withSchema({ options, types }: Import, inferred: readonly Column[]): ReadOptions {
  const fields = inferred.map(({ name, type }) => {
    const chosen = types.find((column) => column.name === name);
    return `${quoted(name)} ${chosen?.type ?? type}`;
  });
  return { ...options, schema: fields.join(', ') };
}

export function codeOf(source: Import, inferred: readonly Column[]): string {
  const options = source.types.length > 0 ? withSchema(source, inferred) : source.options;
  const pairs = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return [
    'spark.read',
    `  .load(${JSON.stringify(source.path.slice(1))}, { ${pairs.join(', ')} })`,
    `  .createOrReplaceTempView(${JSON.stringify(quoted(source.name))});`,
  ].join('\n');
}
