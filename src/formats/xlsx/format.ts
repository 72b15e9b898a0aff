import { bindCast } from '../../functions/cast/cast.js';
import { foldName } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import {
  type Field,
  isNested,
  STRING,
  type StructType,
  structType,
  typeSql,
  VOID,
} from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import { batchesOf } from '../../vector/build.js';
import type { Format, ReadContext } from '../format.js';
import { findStored } from '../matching.js';
import { reading } from '../read-failure.js';
import { checkTypes } from '../schema.js';
import { estimateFromSize } from '../text/estimate.js';
import { textOfCell, typeOfCell, widerType } from './cells.js';
import { type SheetRow, type SheetTable, tableOf } from './table.js';
import { checkWorkbookSize, readSheets, type Sheet } from './workbook.js';

const BYTES_PER_CELL = 6;

/** Spares the first scan the parsing that inference did. */
const lastParsed = new WeakMap<DataFile, WeakRef<Sheet[]>>();

/** One sheet of an Excel workbook. A file is one part. */
export const xlsxFormat: Format = {
  checkOptions({ options }) {
    options.flag('header');
    options.refuse({ dataAddress: [], sheetName: [], range: [], workbookPassword: [] });
  },

  /** The columns of several workbooks are matched by name. */
  async inferSchema(files, context) {
    const fields = new Map<string, Field>();
    for (const file of files) {
      const { names, rows } = await reading(file.path, () => openTable(file, context));
      for (const [at, name] of names.entries()) {
        const key = foldName(name, context.settings);
        const known = fields.get(key) ?? { name, type: VOID, nullable: true };
        const type = rows.reduce(
          (soFar, { cells }) => widerType(soFar, typeOfCell(cells[at] ?? null)),
          known.type,
        );
        fields.set(key, { ...known, type });
      }
    }
    const typed = [...fields.values()].map((field) =>
      field.type === VOID ? { ...field, type: STRING } : field,
    );
    return typed.length === 0 ? undefined : structType(typed);
  },

  inspect(files, schema) {
    checkTypes(schema, 'A workbook', (type) => !isNested(type));
    return Promise.resolve(estimateFromSize(files, schema, BYTES_PER_CELL));
  },

  listParts: () => Promise.resolve([0]),

  async *read({ file, schema, ordinals }, context) {
    await context.files.checkUnchanged(file);
    const table = await openTable(file, context);
    if (table.rows.length === 0) return;
    const positions = positionsOf(schema, table, context);
    const readers = ordinals.map((at) =>
      cellReader(schema.fields[at], positions[at], table, context),
    );
    const types = ordinals.map((at) => schema.fields[at].type);
    for (let start = 0; start < table.rows.length; start += BATCH_SIZE) {
      const rows = table.rows.slice(start, start + BATCH_SIZE);
      yield* batchesOf(
        types,
        rows.map((row) => readers.map((read) => read(row))),
      );
    }
  },
};

async function openTable(file: DataFile, context: ReadContext): Promise<SheetTable> {
  checkWorkbookSize(file.size);
  const sheets =
    lastParsed.get(file)?.deref() ?? (await readSheets(await context.files.readAll(file)));
  lastParsed.set(file, new WeakRef(sheets));
  return tableOf(sheets, context);
}

/** Under a header the columns go by name, and one that the sheet lacks is at -1. */
function positionsOf({ fields }: StructType, table: SheetTable, context: ReadContext): number[] {
  const stored = table.names.map((name) => ({ name }));
  const positions = fields.map((field) => findStored(stored, field, 'name', context.settings));
  if (positions.some((position) => position >= 0)) return positions;
  if (!table.hasHeader) return [...fields.keys()];
  throw new Error(`the schema names none of its columns, which are ${table.names.join(', ')}`);
}

function cellReader(
  { name, type }: Field,
  position: number,
  { sheet }: SheetTable,
  { settings }: ReadContext,
): (row: SheetRow) => Value {
  const cast = bindCast(STRING, type, 'try', settings).body as (text: string) => Value;
  return ({ number, cells }) => {
    const text = textOfCell(cells[position] ?? null);
    if (text === null) return null;
    const value = cast(text);
    if (value !== null) return value;
    throw new Error(
      `row ${number} of the sheet ${sheet} has '${text}' for \`${name}\`, which is no ${typeSql(type)}`,
    );
  };
}
