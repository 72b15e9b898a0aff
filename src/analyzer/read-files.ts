/** Databricks' `read_files('path', format => 'csv', …)`. */
import type { Environment } from '../catalog/environment.js';
import { extensionOf, withoutCompression } from '../codecs/compressed-names.js';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { explicitCast } from '../functions/cast/cast.js';
import { constantOf } from '../functions/evaluate.js';
import { withLibraries } from '../functions/library.js';
import { OptionReader } from '../functions/records/options.js';
import { define, literal } from '../logical/build.js';
import type { Expression } from '../logical/expression.js';
import type { LogicalPlan } from '../logical/logical.js';
import { parseSchema } from '../parser/parse.js';
import { isDatabricks } from '../settings/dialect.js';
import { Files } from '../storage/files.js';
import type { CallTerm, Term } from '../syntax/expression.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import { fieldNamed, STRING, type StructType, structType } from '../types/data-type.js';
import { extended } from './resolved.js';

const FORMATS: Readonly<Record<string, string>> = {
  tsv: 'csv',
  jsonl: 'json',
  ndjson: 'json',
  txt: 'text',
};
const OWN_OPTIONS = [
  'format',
  'schema',
  'infercolumntypes',
  'schemaevolutionmode',
  'schemahints',
  'rescueddatacolumn',
  'filenamepattern',
];

export function isReadFiles({ name }: CallTerm, environment: Environment): boolean {
  return (
    name.join('.').toLowerCase() === 'read_files' &&
    isDatabricks(environment.settings) &&
    !environment.findSqlFunction(name)
  );
}

type Resolve = (term: Term) => Expression;

function argumentsOf(
  call: CallTerm,
  environment: Environment,
  resolve: Resolve,
): { path: string; options: Options } {
  const textOf = (term: Term): string => {
    const value = resolve(term);
    const text = constantOf(explicitCast(value, STRING, environment.settings, false));
    if (typeof text === 'string') return text;
    throw new SparkError('NON_FOLDABLE_ARGUMENT', 'read_files takes constants that are not NULL.', {
      span: term.span,
    });
  };
  const named = (call.namedArguments ?? []).map(({ name, value }): [string, string] => [
    name.toLowerCase(),
    textOf(value),
  ]);
  const { path, ...options } = Object.fromEntries(named);
  const paths = [...call.arguments.map(textOf), ...(path ? [path] : [])];
  if (paths.length === 1) return { path: paths[0], options };
  throw new SparkError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    "Call it as read_files('path', option => value, …).",
  );
}

/** Every file under a path, at any depth. */
export async function filesUnder(
  path: string,
  options: Options,
  environment: Environment,
): Promise<string[]> {
  const { storage } = await environment.open({
    kind: 'read',
    format: 'text',
    paths: [path],
    options: { ...options, recursivefilelookup: 'true' },
  });
  return storage.kind === 'files' ? storage.files.map((file) => file.path) : [];
}

export async function openReadFiles(
  call: CallTerm,
  environment: Environment,
  resolve: Resolve,
): Promise<Snapshot> {
  const { path, options: given } = await withLibraries(() =>
    argumentsOf(call, environment, resolve),
  );
  const reader = new OptionReader(given);
  reader.refuse({
    partitionColumns: [],
    useStrictGlobber: ['true'],
    schemaEvolutionMode: ['none', 'rescue'],
  });
  // Rescuing keeps what does not fit the schema, and an inferred one fits all that was read.
  if (given.schema && (given.rescueddatacolumn || given.schemaevolutionmode === 'rescue'))
    throw notImplemented('rescued data with a given schema');
  const filter = reader.text('fileNamePattern');
  const passed = {
    ...Object.fromEntries(Object.entries(given).filter(([key]) => !OWN_OPTIONS.includes(key))),
    ...(filter && { pathglobfilter: filter }),
  };
  const files = await filesUnder(path, passed, environment);
  const format = reader.text('format')?.toLowerCase() ?? formatOf(files);
  const root = new Files(environment.settings).resolve(path);
  const hasPlainFolders = files.some(
    (file) => !file.startsWith(root) || /\/[^/=]+\//.test(file.slice(root.length)),
  );
  const infers = reader.flag('inferColumnTypes') ?? true;
  const defaults: Record<string, Options> = {
    csv: { header: 'true', inferschema: String(infers) },
    json: { primitivesasstring: String(!infers) },
    parquet: { mergeschema: 'true' },
  };
  const options = {
    ...defaults[format],
    recursivefilelookup: String(
      hasPlainFolders && !files.some((file) => /\/[^/]+=[^/]*\//.test(file.slice(root.length))),
    ),
    ...passed,
  };
  const schema = given.schema ? parseSchema(given.schema, environment.settings) : undefined;
  const read = { kind: 'read', format, paths: [path], options, schema } as const;
  const snapshot = await environment.open(read);
  if (schema || !given.schemahints) return snapshot;
  // What does not fit a hint cannot be rescued here, and must not become NULL in silence.
  return environment.open({
    ...read,
    options: /^(csv|json|xml)$/.test(format) ? { mode: 'FAILFAST', ...options } : options,
    schema: withHints(snapshot.schema, parseSchema(given.schemahints, environment.settings)),
  });
}

/** A hint gives a column its type, or adds the column. */
function withHints({ fields }: StructType, { fields: hints }: StructType): StructType {
  return structType([
    ...fields.map((field) => ({ ...field, type: (fieldNamed(hints, field.name) ?? field).type })),
    ...hints.filter((hint) => !fieldNamed(fields, hint.name)),
  ]);
}

function formatOf(files: readonly string[]): string {
  const extensions = files.map((file) => extensionOf(withoutCompression(file)));
  const formats = new Set(
    extensions.map((extension) =>
      Object.hasOwn(FORMATS, extension) ? FORMATS[extension] : extension,
    ),
  );
  const [format] = formats;
  if (formats.size === 1 && /^(csv|json|parquet|orc|avro|xml|text)$/.test(format)) return format;
  throw new SparkError(
    'UNABLE_TO_INFER_SCHEMA',
    "The files' names do not tell one format. Add an option such as format => 'csv'.",
  );
}

/** Where the schema is inferred, Databricks adds a column for what did not fit it. */
export function withRescuedColumn(
  scan: LogicalPlan,
  call: CallTerm,
  environment: Environment,
  resolve: Resolve,
): LogicalPlan {
  const { options } = argumentsOf(call, environment, resolve);
  const storage = scan.kind === 'scan' ? scan.table.storage : undefined;
  const hasFixedSchema = storage?.kind === 'files' && /^(text|binaryfile)$/i.test(storage.format);
  const isOff = options.schemaevolutionmode === 'none' && !options.rescueddatacolumn;
  if (options.schema || hasFixedSchema || isOff) return scan;
  return extended(scan, [
    define(options.rescueddatacolumn || '_rescued_data', literal(null, STRING)),
  ]);
}
