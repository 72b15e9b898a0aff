/** The reading of options, which `kindling` and `kindling slt` share. */
import { parseArgs } from 'node:util';
import { didYouMean } from '../errors/suggest.js';

type Declarations<Name extends string> = Readonly<
  Record<Name, { readonly type: 'string' | 'boolean'; readonly short?: string }>
>;

export type Pair = readonly [string, string];

export interface Option<Name extends string> {
  readonly name: Name;
  readonly value: string;
}

export class UsageError extends Error {}

export class CommandLine<Name extends string> {
  readonly options: Option<Name>[] = [];
  readonly positionals: string[] = [];

  /** The strict mode of `parseArgs` would refuse SQL that begins with a `--` comment. */
  constructor(args: string[], declared: Declarations<Name>) {
    const { tokens } = parseArgs({ args, options: declared, strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind === 'positional') this.positionals.push(token.value);
      if (token.kind !== 'option') continue;
      const { rawName, value } = token;
      if (!Object.hasOwn(declared, token.name)) {
        const known = Object.keys(declared).map((option) => `--${option}`);
        throw new UsageError(`There is no option ${rawName}.${didYouMean(rawName, known)}`);
      }
      const name = token.name as Name;
      const takesValue = declared[name].type === 'string';
      if (takesValue !== (value !== undefined)) {
        throw new UsageError(`${rawName} takes ${takesValue ? 'a' : 'no'} value.`);
      }
      this.options.push({ name, value: value ?? '' });
    }
  }

  has(name: Name): boolean {
    return this.last(name) !== undefined;
  }

  last(wanted: Name): string | undefined {
    return this.options.findLast(({ name }) => name === wanted)?.value;
  }

  /** The values of these options in their order, each of a `form` such as `key=value`. */
  pairs(wanted: readonly Name[], form = 'key=value'): Pair[] {
    return this.options
      .filter(({ name }) => wanted.includes(name))
      .map(({ name, value }) => pairOf(value, `--${name} takes ${form}`));
  }
}

/** The setting that `--dialect` stands for. */
export function dialectSetting(dialect: string | undefined): Pair[] {
  return dialect === undefined ? [] : [['kindling.dialect', dialect]];
}

export function pairOf(text: string, rule: string): Pair {
  const position = text.indexOf('=');
  if (position < 1) throw new UsageError(`${rule}, not '${text}'.`);
  return [text.slice(0, position), text.slice(position + 1)];
}
