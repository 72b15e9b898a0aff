/** CREATE TABLE, VIEW and FUNCTION, up to and including the name. */
import type { IToken } from 'chevrotain';
import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Lifetime, OnConflict, Statement } from '../../../syntax/statement.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { isA, TOKENS } from '../../tokens.js';
import { atClone } from './delta.js';

/** The words before TABLE, VIEW or FUNCTION. */
export interface CreateOpening {
  readonly start: IToken;
  readonly lifetime: Lifetime;
  readonly replace: boolean;
}

/** What every CREATE says before its columns. */
export interface Header {
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
}

/** The rest of a CREATE. It is given the span of the whole statement. */
export type DefinitionBody = (header: Header, span: Span) => Statement;

export function createRule(this: SqlParser): Statement {
  const start = this.LA(1);
  const verb = this.OR(this.anyOf('CREATE', 'REPLACE'));
  const replace =
    this.OPTION({
      GATE: () => this.at('OR', 'REPLACE'),
      DEF: () => {
        this.CONSUME(TOKENS.OR);
        this.CONSUME2(TOKENS.REPLACE);
        return true;
      },
    }) ?? verb === 'REPLACE';
  const lifetime = this.OPTION2(() => this.SUBRULE(this.temporary)) ?? 'permanent';
  const opening = { start, lifetime, replace };
  return this.OR2<Statement>([
    {
      GATE: () => verb === 'CREATE',
      ALT: () => this.SUBRULE(this.createView, { ARGS: [opening] }),
    },
    {
      GATE: () => verb === 'CREATE' && lifetime !== 'globalTemporary',
      ALT: () => this.SUBRULE(this.createFunction, { ARGS: [opening] }),
    },
    { ALT: () => this.SUBRULE(this.createTable, { ARGS: [opening] }) },
  ]);
}

export function temporaryRule(this: SqlParser): Lifetime {
  const isGlobal = this.OPTION(() => this.CONSUME(TOKENS.GLOBAL)) !== undefined;
  this.OR(this.anyOf('TEMPORARY', 'TEMP'));
  return isGlobal ? 'globalTemporary' : 'temporary';
}

export function createViewRule(this: SqlParser, opening: CreateOpening): Statement {
  this.CONSUME(TOKENS.VIEW);
  const header = this.SUBRULE(this.relationHeader, { ARGS: [opening] });
  const define = this.OR<DefinitionBody>([
    {
      GATE: () => opening.lifetime !== 'permanent' && atFileView(this),
      ALT: () => this.SUBRULE(this.fileView),
    },
    { ALT: () => this.SUBRULE(this.queryView) },
  ]);
  return this.ACTION(() => define(header, this.spanFrom(opening.start)));
}

export function createFunctionRule(this: SqlParser, opening: CreateOpening): Statement {
  this.CONSUME(TOKENS.FUNCTION);
  const ifNotExists = this.SUBRULE(this.ifNotExists);
  const name = this.SUBRULE(this.objectName);
  const header = this.ACTION(() =>
    functionHeader(opening, ifNotExists, name, this.spanFrom(opening.start)),
  );
  const define = this.SUBRULE(this.functionDefinition);
  return this.ACTION(() => define(header, this.spanFrom(opening.start)));
}

export function createTableRule(this: SqlParser, opening: CreateOpening): Statement {
  const isExternal = this.OPTION(() => this.CONSUME(TOKENS.EXTERNAL)) !== undefined;
  const word = this.CONSUME(TOKENS.TABLE);
  this.ACTION(() => {
    const { lifetime, replace } = opening;
    if (lifetime === 'globalTemporary' || (replace && lifetime === 'temporary')) {
      throw this.syntaxError(word, 'Expected VIEW.');
    }
    if (replace && this.at('IF', 'NOT')) {
      throw this.syntaxError(this.peek(1), 'IF NOT EXISTS cannot go with OR REPLACE.');
    }
  });
  const header = this.SUBRULE(this.relationHeader, { ARGS: [opening] });
  const define = this.OR<DefinitionBody>([
    {
      GATE: () => opening.lifetime === 'permanent' && !opening.replace,
      ALT: () => this.SUBRULE(this.tableLike),
    },
    {
      GATE: () => opening.lifetime === 'permanent' && atClone(this),
      ALT: () => this.SUBRULE(this.tableClone),
    },
    { ALT: () => this.SUBRULE(this.tableDefinition) },
  ]);
  return this.ACTION(() => {
    const span = this.spanFrom(opening.start);
    const defined = define(header, span);
    const mustExist = defined.kind === 'createTable' && isA(opening.start, 'REPLACE');
    const statement = mustExist ? { ...defined, mustExist } : defined;
    if (!isExternal || statement.kind !== 'createTable' || statement.location) return statement;
    throw invalidQuery('CREATE EXTERNAL TABLE needs a LOCATION.', span);
  });
}

export function relationHeaderRule(this: SqlParser, opening: CreateOpening): Header {
  const ifNotExists = this.SUBRULE(this.ifNotExists);
  const name = this.SUBRULE(this.objectName);
  return this.ACTION(() => {
    const { start, lifetime, replace } = opening;
    const span = this.spanFrom(start);
    if (ifNotExists && (replace || lifetime !== 'permanent')) {
      const other = replace ? 'OR REPLACE' : 'TEMPORARY';
      throw invalidQuery(`IF NOT EXISTS cannot go with ${other}.`, span);
    }
    if (lifetime !== 'permanent' && name.length > 1) {
      const condition =
        name.length > 2 ? 'IDENTIFIER_TOO_MANY_NAME_PARTS' : 'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS';
      const message = 'A temporary view belongs to no database: use a plain name.';
      throw new SparkError(condition, message, { span });
    }
    return { name, lifetime, onConflict: onConflict(replace, ifNotExists) };
  });
}

function atFileView(parser: SqlParser): boolean {
  return parser.sees(parser.at('(') ? parser.beyondParentheses(0) : 0, 'USING');
}

function functionHeader(
  { lifetime, replace }: CreateOpening,
  ifNotExists: boolean,
  name: QualifiedName,
  span: Span,
): Header {
  const invalid = (fault: string, message: string) =>
    new SparkError(`INVALID_SQL_SYNTAX.${fault}`, message, { span });
  if (ifNotExists && replace) {
    const message = 'IF NOT EXISTS cannot go with OR REPLACE.';
    throw invalid('CREATE_ROUTINE_WITH_IF_NOT_EXISTS_AND_REPLACE', message);
  }
  if (lifetime !== 'permanent' && ifNotExists) {
    const message = 'IF NOT EXISTS cannot go with TEMPORARY.';
    throw invalid('CREATE_TEMP_FUNC_WITH_IF_NOT_EXISTS', message);
  }
  if (lifetime !== 'permanent' && name.length > 1) {
    const fault = name.length > 2 ? 'MULTI_PART_NAME' : 'CREATE_TEMP_FUNC_WITH_DATABASE';
    throw invalid(fault, 'A temporary function belongs to no database: use a plain name.');
  }
  return { name, lifetime, onConflict: onConflict(replace, ifNotExists) };
}

function onConflict(replace: boolean, ifNotExists: boolean): Header['onConflict'] {
  return replace ? 'replace' : ifNotExists ? 'ignore' : 'fail';
}
