/** TypeScript for the rows that `collect` gives. */
import { distinctNames } from '../../dataframe/values/to-javascript.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { DataType, Field } from '../../types/data-type.js';

export interface RowSource {
  /** Of the table or the file. */
  readonly name: string;
  readonly fields: readonly Field[];
}

const IMPORTED = ['Decimal', 'Timestamp'];
/** The declarations use these, so no interface may hide one. */
const RESERVED = [...IMPORTED, 'Map', 'Uint8Array'];

export function declarationsOf(sources: readonly RowSource[], settings: Settings): string {
  const taken = new Set(RESERVED);
  const used = new Set<string>();
  const typeOf = (type: DataType, nullable: boolean): string => {
    const text = plainTypeOf(type);
    used.add(text);
    return nullable && text !== 'null' && text !== 'unknown' ? `${text} | null` : text;
  };
  const membersOf = (fields: readonly Field[]) =>
    distinctNames(fields).map(
      (name, at) => `${keyOf(name)}: ${typeOf(fields[at].type, fields[at].nullable)}`,
    );
  const plainTypeOf = (type: DataType): string => {
    if (type.kind === 'struct') return `{ ${membersOf(type.fields).join('; ')} }`;
    if (type.kind === 'map') {
      return `Map<${typeOf(type.key, false)}, ${typeOf(type.value, type.valueContainsNull)}>`;
    }
    if (type.kind !== 'array') return scalarTypeOf(type.kind, settings);
    const element = typeOf(type.element, type.containsNull);
    return element.includes(' | ') ? `(${element})[]` : `${element}[]`;
  };
  const interfaces = sources.map(({ name, fields }) => {
    const members = membersOf(fields).map((member) => `  ${member};\n`);
    return `\nexport interface ${interfaceName(name, taken)} {\n${members.join('')}}\n`;
  });
  const imports = IMPORTED.filter((name) => used.has(name));
  const importLine =
    imports.length > 0 ? `import type { ${imports.join(', ')} } from 'kindling-sql';\n` : '';
  return `// Written by \`kindling types\`. Do not edit.\n${importLine}${interfaces.join('')}`;
}

function scalarTypeOf(
  kind: Exclude<DataType['kind'], 'array' | 'map' | 'struct'>,
  settings: Settings,
): string {
  switch (kind) {
    case 'boolean':
      return 'boolean';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'float':
    case 'double':
      return 'number';
    case 'bigint':
      return setting(settings, 'kindling.bigint') === 'always' ? 'bigint' : 'number | bigint';
    case 'decimal':
      return 'Decimal';
    case 'timestamp':
      return 'Timestamp';
    case 'binary':
      return 'Uint8Array';
    case 'string':
    case 'date':
    case 'time':
    case 'timestamp_ntz':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return 'string';
    default:
      return 'unknown';
  }
}

function keyOf(name: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(name)) return name;
  return JSON.stringify(name).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

/** `daily_sales` gives `DailySales`. */
function interfaceName(name: string, taken: Set<string>): string {
  const words = name.replaceAll('_', ' ').match(/\p{ID_Continue}+/gu) ?? [];
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  const stem = /^\p{ID_Start}/u.test(joined) ? joined : `Row${joined}`;
  let free = stem;
  for (let number = 2; taken.has(free); number++) free = `${stem}${number}`;
  taken.add(free);
  return free;
}
