/** The reader's options that the import dialog offers. An empty value leaves one unset. */
import type { ReadOptions } from '../engine/protocol.js';

export type Choices = readonly (readonly [value: string, text: string])[];

export interface Setting {
  readonly option: string;
  readonly label: string;
  readonly formats: readonly string[];
  readonly choices: Choices;
}

export const FORMATS: Choices = [
  ['csv', 'CSV'],
  ['json', 'JSON'],
  ['text', 'Lines of text'],
  ['xlsx', 'Excel workbook'],
  ['parquet', 'Parquet'],
  ['orc', 'ORC'],
  ['arrow', 'Arrow'],
  ['delta', 'Delta table'],
  ['iceberg', 'Iceberg table'],
];

const DETECT = ['', 'Detect'] as const;

export const SETTINGS: readonly Setting[] = [
  {
    option: 'encoding',
    label: 'Encoding',
    formats: ['csv', 'json', 'text'],
    choices: [
      ['', 'UTF-8, or as marked'],
      ['windows-1252', 'Western (Windows-1252)'],
      ['ISO-8859-1', 'Western (ISO-8859-1)'],
      ['ISO-8859-15', 'Western (ISO-8859-15)'],
      ['macintosh', 'Western (Mac OS)'],
      ['cp850', 'Western (DOS)'],
      ['windows-1250', 'Central European (Windows-1250)'],
      ['ISO-8859-2', 'Central European (ISO-8859-2)'],
      ['windows-1257', 'Baltic (Windows-1257)'],
      ['windows-1251', 'Cyrillic (Windows-1251)'],
      ['KOI8-R', 'Cyrillic (KOI8-R)'],
      ['windows-1253', 'Greek (Windows-1253)'],
      ['windows-1254', 'Turkish (Windows-1254)'],
      ['windows-1255', 'Hebrew (Windows-1255)'],
      ['windows-1256', 'Arabic (Windows-1256)'],
      ['windows-874', 'Thai (Windows-874)'],
      ['windows-1258', 'Vietnamese (Windows-1258)'],
      ['Shift_JIS', 'Japanese (Shift_JIS)'],
      ['EUC-JP', 'Japanese (EUC-JP)'],
      ['cp949', 'Korean (CP949, EUC-KR)'],
      ['GB18030', 'Chinese (GB18030, GBK)'],
      ['Big5', 'Chinese (Big5)'],
      ['UTF-16LE', 'UTF-16LE'],
      ['UTF-16BE', 'UTF-16BE'],
    ],
  },
  {
    option: 'sep',
    label: 'Separator',
    formats: ['csv'],
    choices: [
      DETECT,
      [',', 'Comma'],
      [';', 'Semicolon'],
      ['\t', 'Tab'],
      ['|', 'Bar'],
      [':', 'Colon'],
      [' ', 'Space'],
    ],
  },
  {
    option: 'header',
    label: 'Header',
    formats: ['csv', 'xlsx'],
    choices: [DETECT, ['true', 'The first row'], ['false', 'None']],
  },
  {
    option: 'decimalMark',
    label: 'Decimal mark',
    formats: ['csv'],
    choices: [DETECT, ['.', 'Point: 1,234.5'], [',', 'Comma: 1.234,5']],
  },
  {
    option: 'dateFormat',
    label: 'Dates',
    formats: ['csv'],
    choices: [
      DETECT,
      ['d/M/yyyy', '31/12/2024'],
      ['M/d/yyyy', '12/31/2024'],
      ['d.M.yyyy', '31.12.2024'],
      ['d-M-yyyy', '31-12-2024'],
    ],
  },
];

export const TYPES = [
  'STRING',
  'INT',
  'BIGINT',
  'DOUBLE',
  'DECIMAL(18,2)',
  'DECIMAL(38,10)',
  'BOOLEAN',
  'DATE',
  'TIMESTAMP',
  'TIMESTAMP_NTZ',
];

/** Formats whose reader can give a column any type. The others' files name their own. */
export const RETYPED_FORMATS = ['csv', 'json', 'xlsx'];

export function optionsOfFormat(format: string): ReadOptions {
  return format === 'csv' ? { format, autoDetect: true } : { format };
}

export function withOption(options: ReadOptions, option: string, value: string): ReadOptions {
  const { [option]: _, ...others } = options;
  if (value === '') return others;
  return { ...others, [option]: option === 'header' ? value === 'true' : value };
}
