/** The optimizer makes these columns of a scan. Their bodies serve rows that come from no file. */
import { BIGINT, STRING } from '../../types/data-type.js';
import { type FunctionDeclaration, scalar } from '../declaration.js';

const fileName = scalar({
  names: ['input_file_name'],
  parameters: [],
  returns: STRING,
  nondeterministic: true,
  doc: 'The URL of the file that the row was read from, or the empty string.',
  examples: [['input_file_name()', '']],
  bind: () => () => '',
});

const blockStart = scalar({
  names: ['input_file_block_start'],
  parameters: [],
  returns: BIGINT,
  nondeterministic: true,
  doc: '0 for a row that was read from a file, since a file is one block, and else -1.',
  examples: [['input_file_block_start()', '-1']],
  bind: () => () => -1,
});

const blockLength = scalar({
  names: ['input_file_block_length'],
  parameters: [],
  returns: BIGINT,
  nondeterministic: true,
  doc: 'The size in bytes of the file that the row was read from, or -1.',
  examples: [['input_file_block_length()', '-1']],
  bind: () => () => -1,
});

export const inputFileFunctions: readonly FunctionDeclaration[] = [
  fileName,
  blockStart,
  blockLength,
];
