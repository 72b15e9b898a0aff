/** Databricks' ways to name a Delta table's past. */
import type { AsOf, Relation } from '../../../syntax/relation.js';
import type { SqlParser } from '../../parser.js';
import { stringLiteral } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { aliased } from '../relations.js';

const MOMENT = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3})$/;

export function historyTableRule(this: SqlParser): Relation {
  const start = this.CONSUME(TOKENS['(']);
  this.OR(this.anyOf('DESCRIBE', 'DESC'));
  this.CONSUME(TOKENS.HISTORY);
  const name = this.SUBRULE(this.tableOrPath);
  const table: Relation = { kind: 'named', name, isHistory: true, span: this.spanFrom(start) };
  const count = this.OPTION(() => {
    this.CONSUME(TOKENS.LIMIT);
    return this.SUBRULE(this.expression);
  });
  this.CONSUME(TOKENS[')']);
  const rows: Relation = count ? { kind: 'limit', input: table, count } : table;
  return aliased(rows, this.SUBRULE(this.optionalTableAlias), this.spanFrom(start));
}

/** `orders@v3`, or `orders@20240131120000000`. */
export function shortTimeTravelRule(this: SqlParser): AsOf {
  this.CONSUME(TOKENS['@']);
  const word = this.CONSUME(TOKENS.anything);
  return this.ACTION(() => {
    const { image } = word;
    if (/^v\d+$/i.test(image)) return { version: image.slice(1) };
    if (!MOMENT.test(image))
      throw this.syntaxError(word, 'Expected v and a version, or a time as yyyyMMddHHmmssSSS.');
    return { timestamp: stringLiteral(image.replace(MOMENT, '$1-$2-$3 $4:$5:$6.$7')) };
  });
}
