/** Functions that cut, flatten, zip and join arrays. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { mapWithinHeap } from '../../platform/heap.js';
import {
  arrayType,
  INT,
  STRING,
  type StructType,
  structType,
  typeSql,
} from '../../types/data-type.js';
import { type CallSite, scalar } from '../declaration.js';
import { checkValueSize } from '../size-limit.js';
import { ARRAY, arrayTypeAt, type Elements } from './array.js';
import { concatenateArrays } from './concat.js';

const slice = scalar({
  names: ['slice'],
  parameters: [ARRAY, { name: 'start', type: INT }, { name: 'length', type: INT }],
  returns: ({ types }) => types[0],
  doc: 'Up to `length` elements, from a position counted from 1, or from -1 at the end.',
  examples: [['slice(array(1, 2, 3, 4), -3, 2)', '[2,3]']],
  bind: () => (elements: Elements, start: number, length: number) => {
    if (start === 0) {
      const message = '`slice` counts from 1, or from -1 at the end. There is no 0.';
      throw new SparkError('INVALID_PARAMETER_VALUE.START', message);
    }
    if (length < 0) {
      const message = `The length of a slice cannot be ${length}.`;
      throw new SparkError('INVALID_PARAMETER_VALUE.LENGTH', message);
    }
    const offset = start > 0 ? start - 1 : elements.length + start;
    return offset < 0 ? [] : elements.slice(offset, offset + length);
  },
});

const arrayCompact = scalar({
  names: ['array_compact'],
  parameters: [ARRAY],
  returns: (call) => arrayType(arrayTypeAt(call, 0).element, false),
  doc: 'The array without its NULLs.',
  examples: [['array_compact(array(1, NULL, 2))', '[1,2]']],
  bind: () => (elements: Elements) => elements.filter((element) => element !== null),
});

const flatten = scalar({
  names: ['flatten'],
  parameters: [ARRAY],
  returns(call) {
    const { element } = arrayTypeAt(call, 0);
    if (element.kind === 'array') return element;
    const message = `\`flatten\` needs an array of arrays, not ${typeSql(call.types[0])}.`;
    throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
  },
  nullable: (call) => anyNullable(call.arguments) || arrayTypeAt(call, 0).containsNull,
  doc: 'The elements of an array of arrays, in one array. NULL if any of the arrays is.',
  examples: [['flatten(array(array(1, 2), array(3)))', '[1,2,3]']],
  bind: () => (arrays: readonly (Elements | null)[]) =>
    arrays.every((elements) => elements !== null) ? concatenateArrays(arrays) : null,
});

/** The name of the column or the field that an expression reads, if that is all it does. */
function nameOf(operand: Expression): string | undefined {
  if (operand.kind === 'column') return operand.name;
  if (operand.kind === 'field') {
    return (operand.arguments[0].type as StructType).fields[operand.index].name;
  }
  if (operand.kind !== 'call' || operand.name !== 'array_field') return undefined;
  const [{ type }, index] = operand.arguments;
  const isField =
    type.kind === 'array' && type.element.kind === 'struct' && index.kind === 'literal';
  return isField ? type.element.fields[Number(index.value)].name : undefined;
}

/** The name in the case in which the query wrote it. */
function writtenName(operand: Expression): string | undefined {
  const name = nameOf(operand);
  const written = name && operand.label?.slice(-name.length);
  return written?.toLowerCase() === name?.toLowerCase() ? written : name;
}

function zippedType(call: CallSite): StructType {
  return structType(
    call.arguments.map((operand, at) => ({
      name: writtenName(operand) ?? String(at),
      type: arrayTypeAt(call, at).element,
      nullable: true,
    })),
  );
}

const arraysZip = scalar({
  names: ['arrays_zip'],
  parameters: [{ ...ARRAY, variadic: true, optional: true }],
  returns: (call) => arrayType(zippedType(call), false),
  doc: 'An array of structs, each with the elements at one position. NULLs pad the shorter arrays.',
  examples: [["arrays_zip(array(1, 2), array('a'))", '[{"0":1,"1":"a"},{"0":2,"1":null}]']],
  bind:
    () =>
    (...arrays: Elements[]) => {
      const longest = arrays.reduce((a, b) => (b.length > a.length ? b : a), []);
      return mapWithinHeap(longest, (_, at) => arrays.map((elements) => elements[at] ?? null));
    },
});

const arrayJoin = scalar({
  names: ['array_join'],
  parameters: [
    { name: 'array', type: arrayType(STRING) },
    { name: 'delimiter', type: STRING, strict: true },
    { name: 'nullReplacement', type: STRING, strict: true, optional: true },
  ],
  returns: STRING,
  doc: 'The elements as one string. NULLs are left out, unless there is a replacement for them.',
  examples: [
    ["array_join(array(1, NULL, 2), '-')", '1-2'],
    ["array_join(array(1, NULL, 2), '-', '?')", '1-?-2'],
  ],
  bind: () => (texts: readonly (string | null)[], delimiter: string, replacement?: string) => {
    const parts =
      replacement === undefined
        ? texts.filter((text) => text !== null)
        : texts.map((text) => text ?? replacement);
    const size = parts.reduce((total, { length }) => total + length + delimiter.length, 0);
    checkValueSize(size - delimiter.length, 'characters');
    return parts.join(delimiter);
  },
});

export const reshapingFunctions = [slice, arrayCompact, flatten, arraysZip, arrayJoin];
