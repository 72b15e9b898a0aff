/** Databricks' statements about catalogs, volumes and columns. */
import { notImplemented } from '../../../errors/spark-error.js';
import { isDatabricks } from '../../../settings/dialect.js';
import type { Statement } from '../../../syntax/statement.js';
import { upcomingText } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { isA, TOKENS } from '../../tokens.js';

/** What needs Databricks' own services. Each is a pattern over `upcomingText`. */
const REFUSED = new RegExp(
  `^(?:${[
    'grant|revoke|deny|show grants?|undrop|apply changes|sync|cache select|fsck',
    '(?:create|refresh|drop|alter) (?:or (?:refresh|replace) )?(?:(?:temporary|private) )?(?:streaming|live|materialized|incremental) \\w+',
    '(?:create|drop|alter|describe|desc) (?:share|recipient|provider|connection|external location|external volume|storage credential|foreign catalog|bloomfilter index|group|policy)(?= \\S)',
    '(?:drop|alter) (?:volume)|alter catalog|comment on (?:catalog|volume)',
    'show (?:shares|recipients|providers|connections|volumes|external locations|storage credentials|users|groups)',
    '(?:create|remove) widget',
  ].join('|')})(?= )`,
  'i',
);

/** Clauses that no rule covers. They are looked for only in a statement that does not parse. */
const REFUSED_CLAUSES =
  /\b(?:(?:un)?set (?:tags|mask|row filter)|owner to|managed location|predictive optimization|compute delta statistics|tables dropped|replace (?:using|on)|replace temp(?:orary)? table|(?:insert|set) \* except)(?= |$)|(?<=\( )desc(?:ribe)? detail\b/i;

export function rejectDatabricksClause(parser: SqlParser): void {
  if (!isDatabricks(parser.settings)) return;
  const words = parser.input.map((token) => (isA(token, 'string') ? "''" : token.image));
  const clause = REFUSED_CLAUSES.exec(words.join(' '))?.[0];
  if (clause) throw notImplemented(`Databricks' ${clause.toUpperCase()}`);
}

export function rejectDatabricksService(parser: SqlParser): void {
  const words = isDatabricks(parser.settings) && REFUSED.exec(upcomingText(parser))?.[0];
  if (words)
    throw notImplemented(`Databricks' ${words.toUpperCase()}`, parser.spanOf(parser.peek()));
}

export function atDatabricksStatement(parser: SqlParser): boolean {
  if (!isDatabricks(parser.settings)) return false;
  return (
    parser.at('CREATE', 'VOLUME') ||
    parser.at('COPY') ||
    parser.at('COMMENT', 'ON', 'COLUMN') ||
    (parser.sees(1, 'CATALOG') && parser.sees(2, 'name', 'string'))
  );
}

export function databricksStatementRule(this: SqlParser): Statement {
  const start = this.LA(1);
  const statement = this.OR<Statement>([
    { GATE: () => this.sees(1, 'VOLUME'), ALT: () => this.SUBRULE(this.createVolume) },
    { ALT: () => this.SUBRULE(this.createCatalog) },
    { ALT: () => this.SUBRULE(this.dropCatalog) },
    { ALT: () => this.SUBRULE(this.copyInto) },
    { ALT: () => this.SUBRULE(this.columnComment) },
    {
      ALT: () => {
        const verb = this.OR2(this.anyOf('USE', 'DESCRIBE', 'DESC'));
        this.CONSUME(TOKENS.CATALOG);
        this.SUBRULE(this.optionalExtended);
        const name = this.OR3<string>([
          { ALT: () => this.SUBRULE(this.identifier) },
          { ALT: () => this.SUBRULE(this.text) },
        ]);
        return verb === 'USE'
          ? { kind: 'use', name: [name], isCatalog: true }
          : { kind: 'describeCatalog', name };
      },
    },
  ]);
  return { ...statement, span: this.spanFrom(start) };
}

export function createCatalogRule(this: SqlParser): Statement {
  this.CONSUME(TOKENS.CREATE);
  this.CONSUME(TOKENS.CATALOG);
  const ifNotExists = this.SUBRULE(this.ifNotExists);
  const name = this.SUBRULE(this.identifier);
  if (/^(managed|using)$/i.test(this.peek().image))
    throw this.unsupported('a catalog with a location or a share');
  return {
    kind: 'createCatalog',
    name,
    ifNotExists,
    comment: this.OPTION(() => this.SUBRULE(this.commentClause)),
  };
}

export function dropCatalogRule(this: SqlParser): Statement {
  this.CONSUME(TOKENS.DROP);
  this.CONSUME(TOKENS.CATALOG);
  const ifExists = this.SUBRULE(this.ifExists);
  const name = this.SUBRULE(this.identifier);
  const cascade = this.OPTION(() => this.OR(this.anyOf('RESTRICT', 'CASCADE'))) === 'CASCADE';
  return { kind: 'dropCatalog', name, ifExists, cascade };
}

export function createVolumeRule(this: SqlParser): Statement {
  this.CONSUME(TOKENS.CREATE);
  this.CONSUME(TOKENS.VOLUME);
  this.SUBRULE(this.ifNotExists);
  const name = this.SUBRULE(this.objectName);
  this.OPTION(() => this.SUBRULE(this.commentClause));
  return { kind: 'createVolume', name };
}

export function columnCommentRule(this: SqlParser): Statement {
  this.CONSUME(TOKENS.COMMENT);
  this.CONSUME(TOKENS.ON);
  this.CONSUME(TOKENS.COLUMN);
  const parts = this.SUBRULE(this.objectName);
  const word = this.CONSUME(TOKENS.IS);
  const comment = this.OR<string | undefined>([
    { ALT: () => this.SUBRULE(this.text) },
    { ALT: () => void this.CONSUME(TOKENS.NULL) },
  ]);
  return this.ACTION(() => {
    if (parts.length < 2) throw this.syntaxError(word, 'Name the column as table.column.');
    const changes = [{ name: parts.slice(-1), comment: comment ?? '' }];
    return {
      kind: 'alterTable',
      name: parts.slice(0, -1),
      change: { kind: 'alterColumns', changes },
    };
  });
}
