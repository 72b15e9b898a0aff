/** The names of `key=value` folders, as Hive and Spark spell them. */

const NULL_TEXT = '__HIVE_DEFAULT_PARTITION__';
const ESCAPED = /[^ -\uffff]|["#%'*/:=?\\\x7f{[\]^]/g;

export interface PartitionName {
  readonly column: string;
  readonly text: string | null;
}

/** An empty string has no name of its own, and so is read back as NULL. */
export function partitionFolderName({ column, text }: PartitionName): string {
  return `${escaped(column)}=${text === null || text === '' ? NULL_TEXT : escaped(text)}`;
}

export function parsePartitionFolderName(name: string): PartitionName | undefined {
  const at = name.indexOf('=');
  if (at < 0) return undefined;
  const text = name.slice(at + 1);
  return {
    column: unescaped(name.slice(0, at)),
    text: text === NULL_TEXT ? null : unescaped(text),
  };
}

function escaped(text: string): string {
  return text.replace(ESCAPED, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

function unescaped(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
