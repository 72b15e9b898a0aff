import type { CopyInto } from '../../../syntax/databricks.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged, optionsOf } from '../properties.js';

type Clause = Partial<Pick<CopyInto, 'files' | 'pattern' | 'formatOptions' | 'copyOptions'>>;

export function copyIntoRule(this: SqlParser): CopyInto {
  const start = this.CONSUME(TOKENS.COPY);
  this.CONSUME(TOKENS.INTO);
  const table = this.SUBRULE(this.objectName);
  const columnNames = this.OPTION(() => this.SUBRULE(this.nameList));
  this.CONSUME(TOKENS.FROM);
  const source = this.SUBRULE(this.copySource);
  if (this.at('WITH')) throw this.unsupported('credentials in COPY INTO');
  this.CONSUME(TOKENS.FILEFORMAT);
  this.CONSUME(TOKENS['=']);
  const format = this.SUBRULE(this.identifier);
  if (/^validate$/i.test(this.peek().image)) throw this.unsupported('VALIDATE in COPY INTO');
  const clauses: Clause[] = [];
  this.MANY(() => clauses.push(this.SUBRULE(this.copyClause)));
  return this.ACTION(() => {
    const span = this.spanFrom(start);
    const written = merged(clauses, 'DUPLICATE_CLAUSES', span);
    if (written.files && written.pattern !== undefined)
      throw invalidQuery('Give either FILES or PATTERN.', span);
    return {
      kind: 'copyInto',
      table,
      columnNames,
      ...source,
      format: format.toLowerCase(),
      formatOptions: {},
      copyOptions: {},
      ...written,
      span,
    };
  });
}

export function copySourceRule(this: SqlParser): Pick<CopyInto, 'path' | 'items'> {
  return this.OR<Pick<CopyInto, 'path' | 'items'>>([
    { ALT: () => ({ path: this.SUBRULE(this.text) }) },
    {
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        this.CONSUME(TOKENS.SELECT);
        const items = this.SUBRULE(this.namedExpressions);
        this.CONSUME(TOKENS.FROM);
        const path = this.SUBRULE2(this.text);
        this.CONSUME(TOKENS[')']);
        return { path, items };
      },
    },
  ]);
}

export function copyClauseRule(this: SqlParser): Clause {
  return this.OR<Clause>([
    {
      ALT: () => {
        const files: string[] = [];
        this.CONSUME(TOKENS.FILES);
        this.CONSUME(TOKENS['=']);
        this.CONSUME(TOKENS['(']);
        this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => files.push(this.SUBRULE(this.text)) });
        this.CONSUME(TOKENS[')']);
        return { files };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.PATTERN);
        this.CONSUME2(TOKENS['=']);
        return { pattern: this.SUBRULE2(this.text) };
      },
    },
    {
      ALT: () => {
        const word = this.OR2(this.anyOf('FORMAT_OPTIONS', 'COPY_OPTIONS'));
        const given = this.SUBRULE(this.properties);
        return this.ACTION(() => ({
          [word === 'COPY_OPTIONS' ? 'copyOptions' : 'formatOptions']: optionsOf(
            Object.entries(given),
          ),
        }));
      },
    },
  ]);
}
