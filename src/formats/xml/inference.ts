import { shownPath } from '../../errors/secrets.js';
import { corruptColumnOf, parseModeOf } from '../../functions/records/malformed.js';
import { type Member, recordParser } from '../../functions/xml/document.js';
import { xmlTyping } from '../../functions/xml/inference.js';
import { warn } from '../../platform/index.js';
import { foldName, type Settings } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import {
  type DataType,
  STRING,
  structType,
  type StructType,
  VARIANT,
} from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { malformedRecord } from '../text/malformed.js';
import { readXmlRecords } from './records.js';

/** The union of all rows' fields, in the order of their names. */
export async function inferXmlSchema(
  files: readonly DataFile[],
  rowTag: string,
  context: ReadContext,
): Promise<StructType | undefined> {
  const { options, settings } = context;
  const whole = options.text('singleVariantColumn');
  if (whole !== undefined) return structType([{ name: whole, type: VARIANT, nullable: true }]);
  if (files.length === 0) return undefined;
  // Spark infers from the text of `nullValue` as from any other.
  const parse = recordParser(options.overriddenBy({ nullvalue: '\0' }));
  const { structOf, merge, finish } = xmlTyping(context);
  const mode = parseModeOf(context);
  const corrupt = structType([{ name: corruptColumnOf(context), type: STRING, nullable: true }]);
  const spellings: Spellings = new Map();
  let merged = undefined as DataType | undefined;
  const add = (type: DataType) => (merged = merged ? merge(merged, type) : type);
  const addFile = async (file: DataFile): Promise<void> => {
    for await (const records of readXmlRecords(file, rowTag, context)) {
      for (const { text, line } of records.filter(({ fault }) => !fault)) {
        const row = parse(text);
        if (typeof row !== 'string') add(structOf(respelled(row, spellings, settings)));
        else if (mode === 'FAILFAST') throw malformedRecord(file, line, row);
        else if (mode === 'PERMISSIVE') add(corrupt);
      }
    }
  };
  for (const file of files) await reading(file.path, () => addFile(file));
  if (!merged && files[0].size > 0) {
    warn(`${shownPath(files[0].path)} has no element named ${rowTag}. Check the option rowTag.`);
  }
  return finish(merged ?? structType([])) as StructType;
}

/** The first spelling of each name at one place, and of those inside it. */
type Spellings = Map<string, { readonly name: string; readonly inner: Spellings }>;

/** Names that differ only in case are one column's. */
function respelled(element: Member, spellings: Spellings, settings: Settings): Member {
  const members = element.members.map((member) => {
    const key = foldName(member.name, settings);
    const first = spellings.get(key) ?? { name: member.name, inner: new Map() };
    spellings.set(key, first);
    return { ...respelled(member, first.inner, settings), name: first.name };
  });
  return { ...element, members };
}
