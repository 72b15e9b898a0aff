/**
 * Turns a DataFrame program into Python. The program runs against stand-ins that write down each
 * call, so both engines get the same calls with the same arguments.
 */

type Api = Record<'spark' | 'F' | 'Window', unknown>;

const OPERATORS: Readonly<Record<string, string>> = {
  eq: '__eq__',
  neq: '__ne__',
  gt: '__gt__',
  gte: '__ge__',
  lt: '__lt__',
  lte: '__le__',
  and: '__and__',
  or: '__or__',
  not: '__invert__',
  plus: '__add__',
  minus: '__sub__',
  multiply: '__mul__',
  divide: '__truediv__',
  mod: '__mod__',
  negate: '__neg__',
  col: '__getitem__',
};

/** Methods here, and properties in PySpark. */
const PROPERTIES = new Set(['columns', 'dtypes']);

/** An object with just such keys stands for keyword arguments, and any other for a dictionary. */
const KEYWORDS = new Set(
  'allowMissingColumns ascending how metadata seed subset thresh withReplacement'.split(' '),
);

/** Statements that leave the program's result in the variable `result`. */
export async function pythonOf(program: (api: Api) => unknown): Promise<string> {
  const script = new Script();
  const [spark, F, Window] = ['spark', 'F', 'Window'].map((name) => script.standIn(name));
  const result = await program({ spark, F, Window });
  return [...script.lines, `result = ${script.text(result)}`].join('\n');
}

class Script {
  readonly lines: string[] = [];
  readonly #texts = new WeakMap<object, string>();
  #indent = '';
  #count = 0;

  standIn(text: string, member?: string): object {
    const standIn = new Proxy(() => undefined, {
      get: (_, key) => {
        if (typeof key === 'symbol' || key === 'then') return undefined;
        if (/^\d+$/.test(key)) return this.standIn(`${text}[${key}]`);
        const name = text === 'F' ? key : (OPERATORS[key] ?? key);
        return this.standIn(`${text}.${name}`, name);
      },
      apply: (_, __, given: unknown[]) => {
        const variable = this.#newName();
        const call = PROPERTIES.has(member ?? '') ? text : `${text}(${this.#list(member, given)})`;
        this.lines.push(`${this.#indent}${variable} = ${call}`);
        return this.standIn(variable);
      },
    });
    this.#texts.set(standIn, text);
    return standIn;
  }

  text(value: unknown): string {
    if (value === null) return 'None';
    if (typeof value === 'boolean') return value ? 'True' : 'False';
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'number' && !Number.isFinite(value)) return `float("${value}")`;
    if (typeof value !== 'object' && typeof value !== 'function') return String(value);
    const known = this.#texts.get(value);
    if (known) return known;
    if (typeof value === 'function') return this.#define(value as (...given: unknown[]) => unknown);
    if (Array.isArray(value)) return `[${value.map((item) => this.text(item)).join(', ')}]`;
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
    return `{${entries.map(([key, item]) => `${this.text(key)}: ${this.text(item)}`).join(', ')}}`;
  }

  #list(member: string | undefined, given: readonly unknown[]): string {
    const texts = given.flatMap((value) => {
      const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
      if (entries.length === 0 || !entries.every(([key]) => KEYWORDS.has(key))) {
        return [this.text(value)];
      }
      return entries.map(([key, item]) => `${key}=${this.text(item)}`);
    });
    // PySpark's first parameter here is withReplacement.
    return (member === 'sample' ? 'fraction=' : '') + texts.join(', ');
  }

  #define(lambda: (...given: unknown[]) => unknown): string {
    const name = this.#newName();
    const parameters = Array.from({ length: lambda.length }, () => this.#newName());
    const outer = this.#indent;
    this.lines.push(`${outer}def ${name}(${parameters.join(', ')}):`);
    this.#indent += '    ';
    const result = this.text(lambda(...parameters.map((parameter) => this.standIn(parameter))));
    this.lines.push(`${this.#indent}return ${result}`);
    this.#indent = outer;
    return name;
  }

  #newName(): string {
    return `v${++this.#count}`;
  }
}
