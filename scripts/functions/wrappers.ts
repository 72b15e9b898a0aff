import * as columnFunctions from '../../src/dataframe/functions/columns.js';
import * as specialFunctions from '../../src/dataframe/functions/special.js';
import type { FunctionDeclaration, Parameter } from '../../src/functions/declaration.js';
import { calledName, readingOf, uniformFrom } from './conventions.js';

export const GENERATED_NOTE =
  '// Written by `npm run functions` from the declarations. Do not edit.\n';

/** The type of a parameter, and the helper of `call.ts` that reads its argument. */
const READERS = {
  operand: ['OperandArgument', ''],
  value: ['ValueArgument', 'asValue'],
  schema: ['Schema', 'asSchema'],
  options: ['FormatOptions', 'asOptions'],
  seed: ['OperandArgument', 'asSeed'],
  lambda: ['LambdaArgument', 'asLambda'],
} as const;

/** The types of the aggregates' values, for typed rows. `Operand` is that of the first argument. */
const RESULTS = new Map(
  Object.entries({
    'count count_if approx_count_distinct': 'number',
    sum: "Applied<'sum', Operand>",
    'avg mean': "Applied<'mean', Operand>",
    'min max first last any_value': "Applied<'extreme', Operand>",
    'stddev stddev_pop stddev_samp variance var_pop var_samp corr': 'number | null',
    'collect_list collect_set': 'unknown[]',
  }).flatMap(([names, type]) => names.split(' ').map((name) => [name, type] as const)),
);

const RESERVED = new Set(
  `arguments case catch class const default delete do else enum eval export false finally for function
   if import in new null package return static switch this throw true try typeof var void while with`.split(
    /\s+/,
  ),
);

const WRITTEN_BY_HAND = new Set(Object.keys({ ...columnFunctions, ...specialFunctions }));

/** The names that get a generated wrapper. Operators are methods of `Column` instead. */
export function wrappedNames({ names }: FunctionDeclaration): string[] {
  return names.filter((name) => /^[a-z]\w*$/.test(name) && !WRITTEN_BY_HAND.has(name));
}

export function wrapperModule(declarations: readonly FunctionDeclaration[]): string | undefined {
  const body = declarations
    .flatMap((declaration) => wrappedNames(declaration).map((name) => wrapper(name, declaration)))
    .join('\n');
  if (body === '') return undefined;
  const code = body.replace(/\/\*\*.*?\*\//gs, '');
  const helpers = ['callColumn', 'spread', ...new Set(Object.values(READERS).flat())]
    .filter((helper) => helper && new RegExp(`\\b${helper}\\b`).test(code))
    .sort((a, b) => a.localeCompare(b, 'en'))
    .map((helper) => (/^[A-Z]/.test(helper) ? `type ${helper}` : helper));
  const types = ['Applied', 'CallName'].filter((type) => code.includes(type));
  const typeImport =
    types.length > 0 ? `import type { ${types.join(', ')} } from '../../typing/columns.js';\n` : '';
  return `${GENERATED_NOTE}import type { Column } from '../../column.js';
${typeImport}import { ${helpers.join(', ')} } from '../call.js';

${body}`;
}

function wrapper(name: string, declaration: FunctionDeclaration): string {
  const taken = new Set<string>();
  let isOptional = false;
  const parts = parametersOf(name, declaration).map((parameter, position) => {
    const [type, reader] = READERS[parameter.lambda ? 'lambda' : readingOf(name, position)];
    const id = identifier(parameter.name, taken);
    if (parameter.variadic) {
      const list = position === 0 ? `spread(${id})` : id;
      return [`...${id}: ${type}[]`, `...${reader ? `${list}.map(${reader})` : list}`];
    }
    isOptional ||= Boolean(parameter.optional || parameter.default);
    return [`${id}${isOptional ? '?' : ''}: ${type}`, reader ? `${reader}(${id})` : id];
  });
  const id = RESERVED.has(name) ? `${name}_` : name;
  const definition = `function ${id}${signature(name, parts.map(([parameter]) => parameter).join(', '))} {
    return callColumn('${calledName(name)}', [${parts.map(([, argument]) => argument).join(', ')}]);
  }\n`;
  const exported =
    id === name ? `export ${definition}` : `${definition}export { ${id} as ${name} };\n`;
  return comment(name, declaration) + exported;
}

function signature(name: string, parameters: string): string {
  const values = RESULTS.get(name);
  const result = values === undefined ? 'Column' : `Column<CallName, ${values}>`;
  if (!result.includes('Operand')) return `(${parameters}): ${result}`;
  return `<Operand extends OperandArgument>(${parameters.replace('OperandArgument', 'Operand')}): ${result}`;
}

/** Those of the declaration, with as many taken off a variadic one as are read in their own way. */
function parametersOf(name: string, { parameters }: FunctionDeclaration): readonly Parameter[] {
  const last = parameters.at(-1);
  if (!last?.variadic) return parameters;
  const fixed = parameters.slice(0, -1);
  while (fixed.length < uniformFrom(name)) {
    fixed.push({
      ...last,
      variadic: false,
      optional: fixed.length >= parameters.length || last.optional,
    });
  }
  return [...fixed, last];
}

function identifier(name: string, taken: Set<string>): string {
  const word = name.replace(/[^a-zA-Z0-9]+(.?)/g, (_, next: string) => next.toUpperCase());
  const base = RESERVED.has(word) ? `${word}Value` : word;
  let id = base;
  for (let count = 2; taken.has(id); count++) id = `${base}${count}`;
  taken.add(id);
  return id;
}

function comment(name: string, { names, doc, examples }: FunctionDeclaration): string {
  const isPlain = (text: string) => text.length < 90 && !/\*\/|[\p{Cc}@]/u.test(text);
  const example = examples.map(([sql, result]) => `In SQL, ${sql} gives ${result}`).find(isPlain);
  const lines = wrapped(doc.replaceAll('*/', '*\\/'));
  if (name === names[0] && example) lines.push(`@example ${example}`);
  if (lines.length === 1 && lines[0].length <= 93) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}

function wrapped(text: string): string[] {
  return text.match(/\S.{0,95}(?=\s|$)|\S+/g) ?? [];
}
