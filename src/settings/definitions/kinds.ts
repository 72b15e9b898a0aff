/** The kinds of value that a setting can take. */

export interface SettingDefinition<Type> {
  readonly default: Type;
  /** The default under `kindling.dialect=databricks`, where that differs. */
  readonly databricksDefault?: Type;
  /** The key whose value stands in while this one is unset. */
  readonly fallbackKey?: string;
  /** What a valid value is, to finish the sentence "It must be …". */
  readonly expected: string;
  /** Gives `undefined` for text that is not valid. */
  parse(text: string): Type | undefined;
  /** Spark's name for what is wrong with such text, where that is not its type. */
  faultOf?(text: string): 'OUT_OF_RANGE_OF_OPTIONS' | 'REQUIREMENT' | undefined;
}

export function flag(initial: boolean): SettingDefinition<boolean> {
  const words = choice('true', 'false');
  return {
    default: initial,
    expected: 'true or false',
    parse: (text) => (words.parse(text) === undefined ? undefined : words.parse(text) === 'true'),
  };
}

export function integer(initial: number): SettingDefinition<number> {
  return {
    default: initial,
    expected: 'a whole number',
    parse: parseInteger,
  };
}

export function positive(initial: number): SettingDefinition<number> {
  return {
    default: initial,
    expected: 'a whole number above zero',
    parse: (text) => (Number(text) > 0 ? parseInteger(text) : undefined),
    faultOf: (text) => (parseInteger(text) === undefined ? undefined : 'REQUIREMENT'),
  };
}

function parseInteger(text: string): number | undefined {
  const value = Number(text);
  return /^[+-]?\d+$/.test(text.trim()) && value === (value | 0) ? value : undefined;
}

export function text(initial: string): SettingDefinition<string> {
  return { default: initial, expected: 'text', parse: (value) => value };
}

/** The first word is the default. */
export function choice<const Word extends string>(...words: Word[]): SettingDefinition<Word> {
  return {
    default: words[0],
    expected: `one of ${words.join(', ')}`,
    parse: (text) => words.find((word) => word.toLowerCase() === text.trim().toLowerCase()),
    faultOf: () => 'OUT_OF_RANGE_OF_OPTIONS',
  };
}
