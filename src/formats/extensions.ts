/** How the command and the playground read a file, by its name. The playground imports this file. */
import { extensionOf, withoutCompression } from '../codecs/compressed-names.js';

export type FileOptions = Readonly<Record<string, string | boolean>>;

const PARQUET = { format: 'parquet' };
const CSV = { format: 'csv', autoDetect: true };
const TSV = { ...CSV, sep: '\t' };
const JSON_LINES = { format: 'json' };
const ARROW = { format: 'arrow' };
const WORKBOOK = { format: 'xlsx' };

const OPTIONS_BY_EXTENSION = new Map<string, FileOptions>([
  ['csv', CSV],
  ['tsv', TSV],
  ['json', JSON_LINES],
  ['jsonl', JSON_LINES],
  ['ndjson', JSON_LINES],
  ['parquet', PARQUET],
  ['parq', PARQUET],
  ['orc', { format: 'orc' }],
  ['avro', { format: 'avro' }],
  ['arrow', ARROW],
  ['arrows', ARROW],
  ['feather', ARROW],
  ['xlsx', WORKBOOK],
  ['xlsm', WORKBOOK],
]);

const OTHER_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(xlsb?|ods|numbers)$/, 'it is a workbook of another kind. Save it as .xlsx'],
  [/^(zip|7z|rar|tar|tgz)$/, 'it is an archive. Unpack it first'],
  [/^xml$/, "XML needs a rowTag. Read it as xml.`FILE` WITH (rowTag = 'NAME')"],
];

/** Files of one kind get the same object. */
export function optionsForName(name: string): FileOptions | undefined {
  return OPTIONS_BY_EXTENSION.get(extensionOf(withoutCompression(name)));
}

/** Why a name has no options, as a clause. */
export function whyUnreadable(name: string): string {
  const extension = extensionOf(withoutCompression(name));
  const known = [...OPTIONS_BY_EXTENSION.keys()].map((each) => `.${each}`).join(', ');
  const kind = OTHER_KINDS.find(([extensions]) => extensions.test(extension));
  return kind?.[1] ?? `its name ends in none of ${known}`;
}

/** The name with neither its extension nor that of its compression. */
export function stemOf(name: string): string {
  return withoutCompression(name).replace(/\.\w+$/, '');
}
