/** The XPath functions, `from_xml`, `to_xml` and `schema_of_xml`. */
import { SparkError } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import { bindCast } from '../cast/cast.js';
import {
  type BoundCall,
  type FunctionDeclaration,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { Library } from '../library.js';
import { fromText, requireStringKeys, schemaOfText, toText } from '../records/declarations.js';
import type { XPathResult } from './xpath.js';

const library = new Library(() => import('./library.js'));

type Extractor = (result: XPathResult) => Value;

function extractorFor({ type, settings }: BoundCall): Extractor {
  if (type.kind === 'array') return library.module.nodeValues;
  if (type.kind === 'string') return (result) => result.stringValue();
  if (type.kind === 'boolean') return (result) => result.booleanValue();
  const convert = bindCast(types.DOUBLE, type, 'legacy', settings).body as (value: number) => Value;
  return (result) => convert(result.numberValue());
}

function xpathAs(type: DataType): Behavior<ScalarFunction> {
  return {
    takesTextApart: true,
    library,
    parameters: [
      { name: 'xml', type: types.STRING, strict: true },
      { name: 'path', type: types.STRING, strict: true, constant: true },
    ],
    returns: type,
    nullable: true,
    bind(call) {
      const evaluate = library.module.compileXPath(call.constant(1) as string);
      const extract = extractorFor(call);
      return (xml: string, path: string) =>
        xml === '' || path === '' ? null : extract(evaluate(xml));
    },
  };
}

const SAMPLE = "'<a><b>1</b><b>2.5</b></a>'";

function numericXPath(names: readonly string[], type: DataType): ScalarFunction {
  const isIntegral = types.isIntegral(type);
  return scalar({
    names,
    doc: `The value of an XPath as a ${types.typeSql(type)}, or ${isIntegral ? 0 : 'NaN'} if it is not a number.`,
    examples: [[`${names[0]}(${SAMPLE}, 'sum(a/b)')`, isIntegral ? '3' : '3.5']],
    ...xpathAs(type),
  });
}

function isDocument({ kind }: DataType): boolean {
  return kind === 'struct' || kind === 'variant';
}

export const xmlFunctions: readonly FunctionDeclaration[] = [
  scalar({
    names: ['xpath'],
    doc: 'The values of the text nodes or attributes that an XPath selects.',
    examples: [[`xpath(${SAMPLE}, 'a/b/text()')`, '["1","2.5"]']],
    ...xpathAs(types.arrayType(types.STRING)),
  }),
  scalar({
    names: ['xpath_string'],
    doc: 'The text of the first node that an XPath selects.',
    examples: [[`xpath_string(${SAMPLE}, 'a/b')`, '1']],
    ...xpathAs(types.STRING),
  }),
  scalar({
    names: ['xpath_boolean'],
    doc: 'Whether an XPath is true, or selects any node.',
    examples: [[`xpath_boolean(${SAMPLE}, 'a/c')`, 'false']],
    ...xpathAs(types.BOOLEAN),
  }),
  numericXPath(['xpath_short'], types.SMALLINT),
  numericXPath(['xpath_int'], types.INT),
  numericXPath(['xpath_long'], types.BIGINT),
  numericXPath(['xpath_float'], types.FLOAT),
  numericXPath(['xpath_double', 'xpath_number'], types.DOUBLE),
  scalar({
    names: ['from_xml'],
    takesTextApart: true,
    library,
    doc: "An XML element as a struct or a variant. An attribute's field has `_` before its name.",
    examples: [[`from_xml('<p k="x"><a>1</a></p>', '_k STRING, a INT')`, '{"_k":"x","a":1}']],
    ...fromText({
      check(type) {
        requireStringKeys(type, 'XML');
        if (isDocument(type)) return;
        const message = `XML is read as a struct or a variant, not ${types.typeSql(type)}.`;
        throw new SparkError('DATATYPE_MISMATCH.INVALID_XML_SCHEMA', message);
      },
      reader: (type, context) => library.module.xmlReader(type, context),
    }),
  }),
  scalar({
    names: ['to_xml'],
    library,
    doc: 'A struct or a variant as an XML element. A field whose name starts with `_` is an attribute.',
    examples: [["to_xml(named_struct('_k', 1), map('rowTag', 'p'))", '<p k="1"/>']],
    ...toText({
      check(type) {
        if (isDocument(type)) return;
        const message = `\`to_xml\` takes a struct or a variant, not ${types.typeSql(type)}.`;
        throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
      },
      writer: (type, context) => library.module.xmlWriter(type, context),
    }),
  }),
  scalar({
    names: ['schema_of_xml'],
    library,
    doc: 'The struct type that is inferred from a constant sample of XML, in SQL.',
    examples: [[`schema_of_xml(${SAMPLE})`, 'STRUCT<b: ARRAY<DOUBLE>>']],
    ...schemaOfText((text, context) => library.module.inferXmlType(text, context)),
  }),
];
