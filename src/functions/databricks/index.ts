/** The functions that Databricks has and Spark lacks. SQL can name them only in that dialect. */
import { type FunctionDeclaration, rewrite } from '../declaration.js';
import { jsonAtPath } from './json-path.js';

function synonym(
  name: string,
  original: string,
  required: readonly string[],
  optional: readonly string[] = [],
): FunctionDeclaration {
  return rewrite({
    names: [name],
    internal: true,
    parameters: [...required, ...optional].map((each) => ({
      name: each,
      type: 'any',
      optional: optional.includes(each),
    })),
    doc: `The same as \`${original}\`.`,
    examples: [],
    rewrite: (site, { call }) => call(original, ...site.arguments),
  });
}

const SYNONYMS = [
  synonym('iff', 'if', ['cond', 'expr1', 'expr2']),
  synonym('charindex', 'locate', ['substr', 'str'], ['pos']),
  synonym('getdate', 'current_timestamp', []),
];

/** These need Databricks' services, or are not built. */
const REFUSED =
  /^(ai_|h3_|st_|read_|(try_)?(secret|zstd_)|(list_secrets|cloud_files|cloud_files_state|event_log|http_request|vector_search|measure|is_member|is_account_group_member|current_metastore|current_recipient|current_version|schema_of_json_agg)$)/;

export function isDatabricksFunction(name: string): boolean {
  return SYNONYMS.some(({ names }) => names.includes(name));
}

export function isRefusedDatabricksFunction(name: string): boolean {
  return REFUSED.test(name);
}

export const databricksFunctions: readonly FunctionDeclaration[] = [...SYNONYMS, jsonAtPath];
